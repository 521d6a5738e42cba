"""What comes in from a PDF is what its pages show, under the rule that it belongs to."""

import base64

import pytest

from rulebook.importing.pdf.crossings import cells_of, in_groups, tidied
from rulebook.importing.pdf.lines import Box
from tests.documents.files import at, drawn, picture, printed
from tests.importing.reading import read, texts

SEEN = at(60, 740, "1.1 Stop at the gate.") + at(60, 660, "1.2 Sound the horn.")
OLD = at(60, 728, "Run at 40.")
BAND = "55 724 200 13 re f"


def first_rule(content):
    return read(drawn(f"{SEEN} {content}"), "book.pdf").rules[0]


@pytest.mark.parametrize(
    "content",
    [
        f"1 g {OLD}",
        f"3 Tr {OLD}",
        f"0.8 g {BAND} 3 Tr {OLD}",
        f"0 0 0.5 rg {BAND} {OLD}",
        f"{OLD} 1 g {BAND}",
        f"{OLD} {BAND}",
        f"50 700 300 60 re S 1 g {OLD}",
    ],
    ids=["white", "invisible", "invisible on a band", "blue on blue", "whited out", "blacked out", "white in a frame"],
)
def test_words_that_the_page_does_not_show_are_left_out_with_a_doubt(content):
    rule = first_rule(content)
    assert rule.content.text == "Stop at the gate."
    assert [(doubt.cause, doubt.source) for doubt in rule.doubts] == [("hidden", "Run at 40.")]


@pytest.mark.parametrize(
    "content",
    [f"{BAND} 1 g {OLD}", f"q 14 w 55 731 m 255 731 l S Q 1 g {OLD}", f"1 g {BAND} 0 g {OLD}"],
    ids=["white on a dark band", "white on a thick line", "black on white"],
)
def test_words_that_the_page_shows_come_in(content):
    rule = first_rule(content)
    assert "Run at 40." in rule.content.text
    assert not rule.doubts


def test_the_invisible_text_of_a_scanned_page_is_what_it_shows():
    lines = (at(60, 740 - 30 * count, f"1.{count} Stop at the gate and wait there.") for count in range(1, 7))
    found = texts(read(drawn(f"q 595 0 0 842 0 0 cm /Scan Do Q 3 Tr {''.join(lines)}"), "book.pdf"))
    assert found == {f"1.{count}": "Stop at the gate and wait there." for count in range(1, 7)}


def test_a_correction_typed_over_white_paint_replaces_the_old_words():
    text = first_rule(f"{OLD} 1 g {BAND} 0 g {at(60, 728, 'Run at 25.')}").content.text
    assert " ".join(text.split()) == "Stop at the gate. Run at 25."


def test_the_footer_of_a_single_page_is_doubted():
    last = read(drawn(SEEN + at(60, 40, "Quarry Railway 2027")), "book.pdf").rules[-1]
    assert [(doubt.cause, doubt.source) for doubt in last.doubts] == [("margin", "Quarry Railway 2027")]


FIGURE = (
    f'<p><img style="width:6cm" src="data:image/png;base64,{base64.b64encode(picture()).decode()}"></p>'
    "<p>Figure 1: The winding drum</p>"
)


def holder_of_figure(*rules):
    body = "".join(f"<p>1.{count} {words}</p>" for count, words in enumerate(rules, 1))
    manuscript = read(printed(f"{body}{FIGURE}<p>1.{len(rules) + 1} Go home at six.</p>"), "book.pdf")
    [rule] = [rule for rule in manuscript.rules if "](image:" in rule.content.text]
    assert rule.content.text.endswith("Figure 1: The winding drum")
    assert sum("](image:" in manuscript.source[origin].text for origin in rule.origins) == 1
    return rule.content.number, [doubt.cause for doubt in rule.doubts]


@pytest.mark.parametrize(
    ("rules", "holder"),
    [
        (("Oil the drum, see fig. 1.", "Shut the gate."), ("1.1", ["figure"])),
        (("Oil the drum, see figure 1.", "Brake as in figure 1.", "Shut the gate."), ("1.2", ["figure"])),
        (("Oil the drum, see figure 1.", "The figure below shows the brake."), ("1.2", [])),
        (("Oil the drum, see figure 12.", "Shut the gate."), ("1.2", [])),
    ],
)
def test_a_floating_figure_goes_to_the_rule_that_cites_it(rules, holder):
    assert holder_of_figure(*rules) == holder


def test_roles_may_share_the_left_margin_with_headings():
    def rule(role, words):
        return f'<p style="margin-left:3cm"><b style="float:left;margin-left:-3cm">{role}</b>{words}</p>'

    stop = "You must stop the wagons at once, and tell the quarry office where they stand and what you have seen."
    source = printed(
        f"<h2>1.1 Seeing a rock</h2>{rule('driver', stop)}{rule('signaller', 'You must close the line to all.')}"
        f"<h2>1.2 Clearing it</h2>{rule('driver,<br>guard', stop)}"
    )
    found = [rule.content.text for rule in read(source, "book.pdf").rules if rule.content.text]
    assert found == [f"**driver** {stop}\n\n**signaller** You must close the line to all.", f"**driver, guard** {stop}"]
    assert list(texts(read(source, "book.pdf"))) == ["1.1", "", "1.2"]


def test_rules_drawn_in_pieces_close_cells_and_a_merged_cell_is_one():
    across = [Box(0, 0, 49, 0.5), Box(51, 0.4, 100, 0.9), Box(0, 20, 100, 20.5), Box(0, 40, 100, 40.5)]
    down = [Box(0, 0, 0, 40), Box(100, 0, 100, 40), Box(50, 20, 50, 40)]
    apart = [Box(0, 90, 9, 90), Box(0, 99, 9, 99), Box(0, 90, 0, 99), Box(9, 90, 9, 99)]
    groups = in_groups(cells_of(tidied(apart + across + down)))
    assert [[tuple(map(round, cell)) for cell in group] for group in groups] == [
        [(0, 0, 100, 20), (0, 20, 50, 40), (50, 20, 100, 40)],
        [(0, 90, 9, 99)],
    ]
