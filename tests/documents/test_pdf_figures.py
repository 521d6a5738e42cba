"""Diagrams and formulas in a PDF are pictures, and the text around them stays text."""

import base64
import re
from io import BytesIO

import pytest
from PIL import Image, ImageChops, ImageStat

from rulebook.importing.pdf.reader import read_pdf
from tests.documents.files import at, drawn, picture, printed, remarks, shown

LONG = "The driver keeps a sharp lookout for anything that stands on the line ahead and is ready to stop short of it"
BEFORE, AFTER = "6.1 The chart shows how to cross the swing bridge.", "6.2 No train may stand on the span."
FRACTION = """
.over { display: inline-block; vertical-align: middle; text-align: center }
.over > span { display: block; padding: 0 2pt } .over > span + span { border-top: 0.5pt solid }
"""
IMAGE = f"data:image/png;base64,{base64.b64encode(picture()).decode()}"


def pictured(document):
    return [re.sub(r"!\[\]\(image:\w+\)", "PICTURE", str(each)) for each in shown(document)]


def doubts(document):
    return [(doubt.cause, doubt.place) for block in document.blocks for doubt in block.doubts]


def between(drawing):
    return read_pdf(drawn(at(60, 700, BEFORE) + drawing + at(60, 500, AFTER)))


def node(x, y, words, size=7):
    return f"{x} {y} 100 26 re S\n" + at(x + 6, y + 10, words, size)


def line(*points):
    return " ".join(f"{x} {y} {'l' if index else 'm'}" for index, (x, y) in enumerate(points)) + " S\n"


NODES = node(70, 650, "Span locked?") + node(220, 650, "Cross") + node(70, 580, "Wait") + node(220, 580, "Report")
LINKS = line((170, 663), (220, 663)) + line((120, 650), (120, 606)) + line((270, 650), (270, 606))


@pytest.mark.parametrize(
    "drawing",
    [
        NODES
        + LINKS
        + at(188, 661, "Yes", 7)
        + at(124, 625, "No", 7)
        + line((120, 580), (120, 540), (270, 540), (270, 580)),
        NODES + LINKS,
        node(70, 650, "Span locked?", 10) + node(70, 580, "Cross", 10) + line((120, 650), (120, 606)),
        line((80, 600), (400, 600))
        + line((150, 600), (220, 650), (400, 650))
        + at(300, 655, "Loop", 8)
        + at(405, 597, "Main", 8),
    ],
    ids=["words on its lines", "no arrows", "in the type of the text", "a track diagram"],
)
def test_a_diagram_is_one_picture_with_all_its_labels(drawing):
    document = between(drawing)
    assert (pictured(document), doubts(document), remarks(document, "warning")) == ([BEFORE, "PICTURE", AFTER], [], [])


def test_a_rule_that_stands_close_to_a_diagram_is_not_swallowed():
    page = (
        at(60, 682, "6.1") + at(100, 682, "See below.") + NODES + LINKS + at(60, 568, "6.2") + at(100, 568, "Deleted")
    )
    assert pictured(read_pdf(drawn(page))) == ["6.1 See below.", "PICTURE", "6.2 Deleted"]


def test_small_labels_are_drawn_large_enough_to_read():
    [data] = between(
        node(70, 650, "Locked?", 4) + node(70, 580, "Go", 4) + line((120, 650), (120, 606))
    ).images.values()
    assert Image.open(BytesIO(data)).width >= 500


def test_a_figure_that_only_moved_is_the_same_picture():
    assert between(NODES + LINKS).images == between(f"q 1 0 0 1 7.25 -11.5 cm {NODES}{LINKS} Q ").images


def test_sentences_inside_a_chart_carry_a_doubt():
    document = between(node(70, 650, "Do not go on it.", 10) + node(70, 580, "Wait", 10) + line((120, 650), (120, 606)))
    assert (pictured(document), doubts(document)) == ([BEFORE, "PICTURE", AFTER], [("figure", "page 1")])


@pytest.mark.parametrize(
    "css", ["border: 1pt solid; border-radius: 8pt", "background: silver; border-radius: 4pt", "border: 4pt solid red"]
)
@pytest.mark.parametrize("text", [f"{LONG}.", "Mind the gap"])
def test_text_in_a_decorated_box_stays_text(css, text):
    body = f"<p>{BEFORE}<p style='padding: 8pt; {css}'>{text}<p>{AFTER}"
    assert pictured(read_pdf(printed(body))) == [BEFORE, text, AFTER]


def test_a_picture_beside_a_rule_follows_it_and_does_not_part_it():
    body = (
        f"<p>{BEFORE}<p><img src='{IMAGE}' style='float: right; width: 60pt; height: 30pt'>6.2 {LONG}, {LONG.lower()}."
    )
    assert pictured(read_pdf(printed(body))) == [BEFORE, f"6.2 {LONG}, {LONG.lower()}.", "PICTURE"]


def test_a_sign_within_a_sentence_stays_in_its_place():
    body = f"<p>Press <img src='{IMAGE}' style='width: 11pt; height: 11pt'> to go on."
    assert pictured(read_pdf(printed(body))) == ["Press PICTURE to go on."]


def over(top, bottom):
    return f"<span class=over><span>{top}</span><span>{bottom}</span></span>"


@pytest.mark.parametrize(
    "formula",
    [f"W = {over('mass + 30', '0.85')}", over("2 × mass", "1.25"), f"W = {over(over('a', 'b') + ' − 1', '0.85')} + 4"],
)
def test_a_fraction_is_a_picture(formula):
    body = f"<p>6.1 The weight is:<p style='text-align: center'>{formula}<p>It is in tonnes.<p>{AFTER}"
    assert pictured(read_pdf(printed(body, FRACTION))) == ["6.1 The weight is:", "PICTURE", "It is in tonnes.", AFTER]


def test_a_fraction_within_a_sentence_leaves_the_sentence_as_text():
    body = f"<p>6.1 Brake at least {over('2', '3')} of the wagons by hand."
    assert pictured(read_pdf(printed(body, FRACTION))) == ["6.1 Brake at least PICTURE of the wagons by hand."]


def test_an_underlined_title_over_a_centred_line_is_no_fraction():
    body = "<p style='text-align: center'><u>Notice 12 of 2031</u><br>Platform 4"
    assert not read_pdf(printed(body)).images


def test_a_drawn_watermark_is_no_figure():
    text = "".join(at(60, 700 - 20 * n, f"6.{n} {LONG}.") for n in range(1, 6))
    assert not read_pdf(drawn("0.9 g 70 590 m 130 700 l 190 590 l f 0 g " + text)).images


def test_a_drawn_banner_on_each_page_is_furniture():
    banner = "0.8 g 40 790 m 300 790 l 330 820 l 40 820 l f 0 g 50 795 m 60 815 l 70 795 l S "
    pages = (banner + at(90, 800, f"Sheet {n}") + at(60, 700, f"6.{n} {LONG}.") for n in (1, 2, 3))
    document = read_pdf(drawn(*pages))
    assert (pictured(document), document.images) == ([f"6.{n} {LONG}." for n in (1, 2, 3)], {})


def test_a_track_of_straight_lines_is_a_picture_with_a_doubt():
    marks = "".join(line((x, 595), (x, 605)) + at(x - 8, 610, f"Post {x}", 8) for x in (120, 220, 320))
    document = between(line((80, 600), (400, 600)) + marks)
    assert (pictured(document), doubts(document)) == ([BEFORE, "PICTURE", AFTER], [("figure", "page 1")])


def test_a_sign_that_is_drawn_within_a_sentence_is_not_lost():
    page = at(60, 700, "Stop at") + "97 699 m 102 708 l 107 699 l f " + at(111, 700, "and whistle.")
    assert pictured(read_pdf(drawn(page))) == ["Stop at PICTURE and whistle."]


@pytest.mark.parametrize("text", ["Brake {}.", "6.1 Set b = {}"])
def test_a_few_words_or_a_number_beside_a_fraction_stay_text(text):
    assert pictured(read_pdf(printed(text.format(over("2", "3")), FRACTION))) == [text.format("PICTURE")]


def test_a_side_heading_under_a_diagram_is_no_label():
    above = "".join(at(60, 740 - 14 * n, f"{LONG}.") for n in range(3))
    assert pictured(read_pdf(drawn(above + NODES + LINKS + at(60, 566, "At night"))))[-2:] == ["PICTURE", "At night"]


def test_a_diagram_on_a_page_that_lies_on_its_side_is_upright():
    page = at(60, 700, BEFORE) + NODES + LINKS
    [upright], [turned] = (read_pdf(drawn(each)).images.values() for each in (page, f"q 0 1 -1 0 800 0 cm {page} Q"))
    assert (
        max(ImageStat.Stat(ImageChops.difference(Image.open(BytesIO(upright)), Image.open(BytesIO(turned)))).mean) < 2
    )


def test_one_thin_red_line_keeps_a_diagram_in_colour():
    [data] = between(f"{NODES} q 1 0 0 RG 0.3 w {LINKS} Q ").images.values()
    assert any(red > green + 100 for _, (red, green, _) in Image.open(BytesIO(data)).getcolors(10_000))
