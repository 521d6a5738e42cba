"""Tables in a PDF, however few of their lines are drawn."""

import pytest

from rulebook.importing.pdf.reader import read_pdf
from tests.documents.files import at, drawn, printed, remarks, shown
from tests.documents.test_pdf_figures import IMAGE, doubts, pictured

BEFORE, AFTER = "8.1 The bell tells what the ferry is doing:", "8.2 A bell that is not understood means stop."
TABLE = "table { border-collapse: collapse } td, th { padding: 2pt 5pt; text-align: left; vertical-align: top }"
ACROSS = "tr { border: solid; border-width: 0.5pt 0 }"
AT_THE_HEAD = "th { font-weight: normal; border-bottom: 0.5pt solid }"
GRID = "td, th { border: 0.5pt solid; font-weight: normal }"


def table(rows):
    head, *others = rows
    body = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in others)
    return f"<table><thead><tr>{''.join(f'<th>{cell}' for cell in head)}<tbody>{body}</table>"


def read(rows, css):
    return read_pdf(printed(f"<p>{BEFORE}{table(rows)}<p>{AFTER}", TABLE + css))


def bold(rows):
    return [[f"**{cell}**" for cell in rows[0]], *rows[1:]]


@pytest.mark.parametrize(
    "css", [ACROSS + AT_THE_HEAD, AT_THE_HEAD, AT_THE_HEAD + "td:first-child { border-right: 1pt solid }"]
)
@pytest.mark.parametrize("more", [0, 45], ids=["two rows", "across pages"])
def test_a_table_with_few_rules_is_a_sure_table(css, more):
    rows = [["Ferry moored", "Ferry leaving", "Ferry away"], ["silent", "slow strokes", "one stroke"]]
    rows += [[f"{n} strokes", f"{n + 1} strokes", "none"] for n in range(more)]
    document = read(rows, css)
    assert (shown(document), doubts(document)) == ([BEFORE, rows, AFTER], [])


def test_cells_that_wrap_between_rules_stay_whole():
    rows = [
        ["Bell", "Meaning"],
        ["One long stroke, then a pause", "Ramp is down. Wagons may be drawn off"],
        ["Two", "Wait"],
    ]
    css = ACROSS + AT_THE_HEAD + "table { width: 65mm } td { padding-right: 12pt }"
    assert shown(read(rows, css)) == [BEFORE, rows, AFTER]


def test_a_table_known_only_by_its_spacing_carries_a_doubt():
    rows = [["Bell", "Strokes"], ["Moored", "1"], ["Leaving", "3"]]
    document = read(rows, "td, th { font-weight: normal; padding-right: 20pt }")
    assert (shown(document), doubts(document)) == ([BEFORE, rows, AFTER], [("table", "page 1")])


@pytest.mark.parametrize("angle", [-90, 90])
def test_turned_heads_stand_over_their_columns(angle):
    turned = f"<div style='transform: rotate({angle}deg); width: 40pt; margin: 20pt 0'>{{}}</div>".format
    document = read([["Wagon", turned("Deck"), turned("Hold")], ["Tank", "X", ""], ["Van", "", "X"]], GRID)
    assert shown(document)[1] == [["Wagon", "Deck", "Hold"], ["Tank", "X", ""], ["Van", "", "X"]]
    assert (remarks(document, "warning"), doubts(document)) == ([], [])


@pytest.mark.parametrize("count", [1, 3, 50])
def test_a_change_list_is_one_table_and_the_rules_after_it_are_not_in_it(count):
    rows = [["Rule", "Issue", "What is new"], *([f"F2.{n + 1}", "3.0", "Made the wording plain"] for n in range(count))]
    rules = "".join(f"<p><span>F2.{n}</span>Chain each wagon to the deck." for n in (1, 2))
    css = TABLE + "span { display: inline-block; width: 25mm } td { padding-right: 12pt }"
    assert shown(read_pdf(printed(table(rows) + rules, css))) == [
        bold(rows),
        "F2.1 Chain each wagon to the deck.",
        "F2.2 Chain each wagon to the deck.",
    ]


def test_rules_with_lines_between_them_are_no_table():
    body = "".join(f"<p><span>F2.{n}</span>Chain wagon {n} to the deck." for n in (1, 2, 3))
    css = "p { border-top: 0.5pt solid; margin: 0; padding: 3pt 0 } span { display: inline-block; width: 25mm }"
    assert shown(read_pdf(printed(body, css))) == [f"F2.{n} Chain wagon {n} to the deck." for n in (1, 2, 3)]


def test_a_picture_in_a_cell_stays_in_its_cell():
    sign = f"<img src='{IMAGE}' style='width: 30pt; height: 30pt'>"
    document = read([["Board", "Meaning"], [sign, "Stop"], [sign, "Whistle"]], GRID)
    assert pictured(document)[1] == str([["Board", "Meaning"], ["PICTURE", "Stop"], ["PICTURE", "Whistle"]])


def ruled(cells):
    return "".join(
        f"{60 + 80 * x} {640 - 20 * y} {80 * wide} 20 re S\n" + at(65 + 80 * x, 646 - 20 * y, words)
        for x, y, wide, words in cells
    )


def test_a_drawn_tick_is_not_lost_from_its_cell():
    grid = ruled([(0, 0, 1, "Wagon"), (1, 0, 1, "Deck"), (0, 1, 1, "Tank"), (1, 1, 1, "")])
    assert pictured(read_pdf(drawn(grid + "170 630 m 174 625 l 182 636 l S\n"))) == [
        str([["Wagon", "Deck"], ["Tank", "PICTURE"]])
    ]


def test_merged_cells_carry_a_doubt():
    grid = ruled([(0, 0, 1, "Wagon"), (1, 0, 2, "Place"), (0, 1, 1, "Tank"), (1, 1, 1, "Deck"), (2, 1, 1, "Aft")])
    assert doubts(read_pdf(drawn(grid))) == [("table", "page 1")]


@pytest.mark.parametrize("turn", ["0 1 -1 0", ".7 .7 -.7 .7"], ids=["upright", "aslant"])
def test_turned_heads_need_no_lines(turn):
    heads = "".join(f"q {turn} {x} 660 cm {at(0, 0, words)} Q " for x, words in ((148, "Top deck"), (188, "Hold")))
    rows = at(60, 660, "Wagon") + at(60, 644, "Tank") + at(141, 644, "X") + at(60, 630, "Van") + at(181, 630, "X")
    assert shown(read_pdf(drawn(at(60, 740, BEFORE) + heads + rows))) == [
        BEFORE,
        [["Wagon", "Top deck", "Hold"], ["Tank", "X", ""], ["Van", "", "X"]],
    ]


def test_a_frame_around_each_page_makes_no_table():
    def page(number):
        frame = "40 780 300 30 re S 340 780 215 30 re S 40 40 515 740 re S\n"
        return (
            frame
            + at(50, 790, "Ferry rules")
            + at(350, 790, f"Sheet {number}")
            + at(60, 740, f"8.{number} Ring twice.")
        )

    assert shown(read_pdf(drawn(page(1), page(2), page(3)))) == [f"8.{n} Ring twice." for n in (1, 2, 3)]
