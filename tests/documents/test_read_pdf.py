import base64
from io import BytesIO

import pytest
from pypdf import PdfWriter

from rulebook import limits
from rulebook.importing.pdf.reader import read_pdf
from rulebook.refusals import Refused
from tests.documents.files import at, drawn, picture, printed, remarks, shown

LONG = "The driver keeps a sharp lookout for anything that stands on the line ahead and is ready to stop short of it"
SCAN = "q 595 0 0 842 0 0 cm /Scan Do Q\n"


def lines(*texts, x=60, top=700):
    return "".join(at(x, top - 12 * index, text) for index, text in enumerate(texts))


def test_running_headers_and_page_numbers_are_dropped_and_listed():
    css = '@page { @top-left { content: "Valley line rules" } @bottom-center { content: "Page " counter(page) } }'
    document = read_pdf(printed("<p>Stop.<p>Look.<p>Listen.", f"{css} p {{ break-after: page }}"))
    assert shown(document) == ["Stop.", "Look.", "Listen."]
    assert remarks(document, "info") == ["Valley line rules", "Page 1\nPage 2\nPage 3"]


def test_a_header_that_names_each_chapter_is_dropped_too():
    names = "Speeds", "Signals", "Shunting"
    pages = [at(60, 810, name, 8) + at(60, 740, name, 16) + at(60, 700, f"{LONG}.") for name in names]
    assert shown(read_pdf(drawn(*pages)))[::2] == ["Speeds", "Signals", "Shunting"]


def test_rules_that_open_every_page_alike_are_no_header():
    pages = [at(60, 790, f"{number}.1 Stop the train.") + at(60, 700, f"{LONG}.") for number in (1, 2, 3)]
    assert shown(read_pdf(drawn(*pages)))[::2] == ["1.1 Stop the train.", "2.1 Stop the train.", "3.1 Stop the train."]


def test_a_paragraph_is_joined_across_lines_and_pages():
    text = " and ".join([LONG] * 30) + "."
    assert shown(read_pdf(printed(f"<p>{text}<p>Next.", "@page { @bottom-right { content: counter(page) } }"))) == [
        text,
        "Next.",
    ]


def test_a_line_that_begins_with_a_cited_number_starts_no_rule():
    assert shown(read_pdf(drawn(lines(f"4.1 {LONG} as in", "4.2 Lookout, at all times.", "4.2 Keep watch.")))) == [
        f"4.1 {LONG} as in 4.2 Lookout, at all times.",
        "4.2 Keep watch.",
    ]


def test_a_hyphen_at_the_end_of_a_line_goes_by_the_documents_own_spelling():
    ends = (
        "the signal-",
        "ler and the on-",
        "board unit at 40 km/",
        "h on left-",
        "and right-hand or non-",
        "stop runs.",
    )
    page = lines(*(f"{end.partition(' ')[0]} {LONG} {end.partition(' ')[2]}" for end in ends))
    text = shown(read_pdf(drawn(page + at(60, 500, "The signaller sees no on-board unit."))))[0]
    assert (
        text.replace(f" {LONG}", "")
        == "the signaller and the on-board unit at 40 km/h on left- and right-hand or non-stop runs."
    )


def test_a_typesetters_hyphens_are_taken_out():
    text = "Notwithstanding international interoperability requirements, communication responsibilities continue."
    assert shown(read_pdf(printed(f"<p>{text}", "p { hyphens: auto; width: 38mm }"))) == [text]


def test_text_printed_twice_for_bold_is_read_once():
    twice = at(60, 700, "Never pass a full stop.") + at(60.4, 700, "Never pass a full stop.")
    letters = "".join(at(60 + 8 * i + nudge, 650, letter) for i, letter in enumerate("HOOD.") for nudge in (0, 0.3))
    assert [text.strip("*") for text in shown(read_pdf(drawn(twice + letters)))] == ["Never pass a full stop.", "HOOD."]


def test_ligatures_become_plain_letters():
    assert shown(read_pdf(drawn(at(60, 700, "Con\x01rm it.")))) == ["Confirm it."]
    assert shown(read_pdf(printed("<p>Staff, traffic, ﬂag.", "p { font-family: 'DejaVu Sans' }"))) == [
        "Staff, traffic, flag."
    ]


def test_headings_lists_and_emphasis_are_recovered():
    body = f"<h1>1 Speeds</h1><h2>1.1 Fog</h2><p>{LONG}, <b>always</b>:"
    body += f"<ol><li>{LONG}<ul><li>at 5 m<sup>2</sup></ul><li>call</ol>"
    blocks = read_pdf(printed(body)).blocks
    assert [(block.kind, block.level, block.marker, block.text) for block in blocks] == [
        ("heading", 1, "", "1 Speeds"),
        ("heading", 2, "", "1.1 Fog"),
        ("paragraph", 0, "", f"{LONG}, **always**:"),
        ("item", 0, "1.", LONG),
        ("item", 1, "-", "at 5 m<sup>2</sup>"),
        ("item", 0, "2.", "call"),
    ]


@pytest.mark.parametrize("css", ["table { border-collapse: collapse } td { border: 1px solid }", ""])
def test_a_table_is_recovered_with_or_without_rules_and_across_pages(css):
    rows = [["Line", "Limit", "Lit"], *([f"Siding {n}", f"{n} km/h", "yes"] for n in range(40))]
    head, *others = ("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    body = f"<p>{LONG}.<table><thead>{head}<tbody>{''.join(others)}</table><p>{LONG}."
    assert shown(read_pdf(printed(body, f"{css} td {{ padding: 2pt 12pt }}"))) == [f"{LONG}.", rows, f"{LONG}."]


def test_a_row_that_a_page_break_cuts_in_two_is_one_row():
    def frame(bottom):
        return f"50 {bottom} 100 40 re S 150 {bottom} 200 40 re S\n"

    first = frame(100) + at(55, 120, "Fog") + at(155, 120, "Run at")
    assert shown(read_pdf(drawn(first, frame(700) + at(155, 720, "walking pace.")))) == [
        [["Fog", "Run at walking pace."]]
    ]


def test_two_columns_are_read_one_after_the_other():
    texts = [f"{LONG}, {LONG.lower()}, says rule {number}." for number in range(4)]
    css = "@page { size: A4 } body { columns: 2; column-gap: 10mm } p { margin: 0 0 1em }"
    assert shown(read_pdf(printed("".join(f"<p>{text}" for text in texts), css))) == texts


def test_a_contents_list_is_only_reported_but_a_list_of_speeds_is_kept():
    contents = lines("Contents", "1 Speeds ........ 1", "2 Signals ........ 2")
    speeds = at(60, 600, "1 Speeds", 14) + lines(
        "Sidings ........ 15", "Loops ........ 25", "Main ........ 40", top=570
    )
    document = read_pdf(drawn(contents + speeds))
    assert remarks(document, "info") == ["Contents\n1 Speeds  1\n2 Signals  2"]
    assert shown(document) == ["1 Speeds", "Sidings ........ 15", "Loops ........ 25", "Main ........ 40"]


def test_a_picture_is_kept_in_its_place():
    address = f"data:image/png;base64,{base64.b64encode(picture()).decode()}"
    document = read_pdf(printed(f"<p>This board:<p><img src='{address}'><p>means stop."))
    [digest] = document.images
    assert shown(document) == ["This board:", f"![](image:{digest})", "means stop."]


def test_a_page_turned_on_its_side_is_read_and_a_watermark_is_reported():
    page = f"q 0 1 -1 0 595 0 cm {at(60, 500, f'{LONG}.')} Q q .7 .7 -.7 .7 200 200 cm {at(0, 0, 'DRAFT', 60)} Q"
    document = read_pdf(drawn(page))
    assert (shown(document), remarks(document, "warning")) == ([f"{LONG}."], ["DRAFT"])


def test_a_partly_scanned_file_warns_of_each_scanned_page():
    document = read_pdf(drawn(at(60, 700, "Stop."), SCAN, at(60, 700, "Look."), SCAN))
    assert [(remark.place, "OCR" in remark.message) for remark in document.remarks] == [
        ("page 2", True),
        ("page 4", True),
    ]


def test_progress_is_told_page_by_page():
    told = []
    read_pdf(drawn(at(60, 700, "Stop."), at(60, 700, "Look.")), lambda *step: told.append(step))
    assert told == [(1, 2), (2, 2)]


def encrypted(password):
    writer = PdfWriter(clone_from=BytesIO(drawn(at(60, 700, "Stop."))))
    writer.encrypt(password, "owner")
    writer.write(saved := BytesIO())
    return saved.getvalue()


def test_a_file_that_opens_without_a_password_is_read():
    assert shown(read_pdf(encrypted(""))) == ["Stop."]


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (drawn(SCAN, SCAN + at(290, 30, "2")), "is a scan.*Run OCR"),
        (drawn(""), "has no text"),
        (b"", "empty"),
        (b"Stop.", "not a PDF"),
        (b"%PDF-1.7\nrubbish", "damaged"),
        (drawn(at(60, 700, "Stop."), at(60, 700, "Look."))[:-30], "damaged"),
        (encrypted("secret"), "Remove its password"),
        (drawn(*[""] * (limits.PDF_PAGES + 1)), "2,001 pages; the limit is 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused(data, advice):
    with pytest.raises(Refused, match=advice):
        read_pdf(data)
