"""What a web page or the clipboard shows is what comes in; whatever does not is a doubt on its block."""

import base64
from io import BytesIO

import pytest
from PIL import Image

from rulebook.importing.html.reader import read_html
from tests.documents.files import remarks, shown


def causes(document):
    return [[doubt.cause for doubt in block.doubts] for block in document.blocks]


def word_item(level, marker, words, font="Calibri", tag="p"):
    spacer = "<span style='font:7.0pt \"Times New Roman\"'>&nbsp;&nbsp; </span>"
    label = f"<span style='font-family:{font}'><span style='mso-list:Ignore'>{marker}{spacer}</span></span>"
    return (
        f"<{tag} style='mso-list:l0 level{level} lfo1'><![if !supportLists]>{label}<![endif]>{words}<o:p></o:p></{tag}>"
    )


def embedded(picture, kind="PNG", style=""):
    picture.save(saved := BytesIO(), kind)
    return f"<img style='{style}' src='data:image/x;base64,{base64.b64encode(saved.getvalue()).decode()}'>"


def kept(document):
    [data] = document.images.values()
    return Image.open(BytesIO(data))


def test_words_lists_on_the_clipboard_are_lists():
    html = (
        word_item(1, "4.2", "Sheds", tag="h2")
        + word_item(1, "1.", "Stop.")
        + word_item(2, "a)", "Look.").replace("<![if !supportLists]>", "<!--[if !supportLists]-->")
        + word_item(3, "o", "Left.", '"Courier New"')
        + word_item(3, "§", "Right.", "Wingdings")
        + word_item(3, "l", "Up.", "Wingdings")
        + "<p><o:p>&nbsp;</o:p></p><p>Go<span style='mso-tab-count:1'>&nbsp;&nbsp; </span>on.</p>"
    )
    assert [(b.kind, b.level, b.marker, b.text) for b in read_html(html).blocks] == [
        ("heading", 2, "4.2", "Sheds"),
        ("item", 0, "1.", "Stop."),
        ("item", 1, "a)", "Look."),
        ("item", 2, "-", "Left."),
        ("item", 2, "-", "Right."),
        ("item", 2, "-", "Up."),
        ("paragraph", 0, "", "Go on."),
    ]


def test_excels_struck_and_raised_cells_survive():
    sheet = ".xl1 {text-decoration:line-through} .font0 {text-decoration:none} .font5 {text-decoration:line-through}"
    cells = (
        "<tr><td class=xl1>60<td>40<font class=font0><sup>1</sup></font>"
        "<tr style='display:none'><td>Old<td>90"
        "<tr><td>Do <font class=font5>not</font> go<td class=xl1>30<font class=font0> 25</font>"
    )
    document = read_html(f"<style><!-- {sheet} --></style><table>{cells}</table>")
    assert shown(document) == [[["~~60~~", "40<sup>1</sup>"], ["Do ~~not~~ go", "~~30~~ 25"]]]
    assert set(causes(document)[0]) == {"struck", "hidden"}


@pytest.mark.parametrize(
    ("inner", "expected", "doubted"),
    [
        ("40<span style='position:relative;top:-4.0pt;mso-text-raise:4.0pt'>1</span>", "40<sup>1</sup>", []),
        ("CO<span style='position:relative;top:.3em'>2</span>", "CO<sub>2</sub>", []),
        ("4<span style='position:relative;top:-.5pt'>0</span>", "40", []),
        ("<b style='font-weight:normal'>5 m<span style='vertical-align:super'>2</span></b>", "5 m<sup>2</sup>", []),
        ("<span style='font-family:Symbol'>£</span> 5 <font face='Wingdings 2'>P</font>", "≤ 5 ✓", []),
        ("Go <span style='font-family:Webdings'>Z</span>", "Go \ufffd", ["symbol"]),
        ("Run at <del cite='mailto:a'>40</del><ins cite='mailto:a'>25</ins>", "Run at 25", ["tracked"]),
        ("Stop<span style='visibility:hidden'> never</span>", "Stop", ["hidden"]),
        ("<input type=checkbox checked> Done", "☒ Done", []),
        (
            "<math><mn>2</mn><mfrac><mn>1</mn><mn>2</mn></mfrac><annotation>x</annotation></math>",
            "2(1/2)",
            ["equation"],
        ),
        ("<math><msup><mi>v</mi><mn>2</mn></msup><mn>3</mn></math>", "v^2 3", ["equation"]),
        ("See <svg><text>MB 12</text></svg>", "See [Picture]", ["picture"]),
    ],
)
def test_words_come_in_as_they_show(inner, expected, doubted):
    document = read_html(f"<p>{inner}</p>")
    assert (shown(document), causes(document)) == ([expected], [doubted])
    assert len(remarks(document, "warning")) == len(doubted)


def test_numbers_that_the_style_sheet_counts_are_kept():
    sheet = (
        "body {counter-reset: a} h2 {counter-increment: a; counter-reset: b} h2::before {content: '§ ' counter(a) ' '}"
        "p:before {counter-increment: b; content: counter(a) '.' counter(b, lower-alpha)}"
        "li::marker {content: '(' counters(list-item, '.') ') '}"
    )
    body = "<h2>Sheds</h2><p>Stop.<p>Look.<h2>Pits</h2><p>Wait.<ol start=3><li>x<ol><li>y</ol><li>z</ol>"
    document = read_html(f"<style>{sheet}</style>{body}")
    assert [block.marker for block in document.blocks] == ["§ 1", "1.a", "1.b", "§ 2", "2.a", "(3)", "(3.1)", "(4)"]
    assert causes(document)[0] == ["numbering"]


@pytest.mark.parametrize(
    ("citing", "notes"),
    [
        ("<a href=#fn1 id=r1><sup>1</sup></a>", "<ol><li id=fn1><p>Less in fog.<a href=#r1>↩</a></ol>"),
        ("<sup>[<a id=r href=#d>1</a>]</sup>", "<div class=footnote id=d><a href=#r>1</a>. Less in fog.</div>"),
        (
            "<a href=#_ftn1 name=_ftnref1>[1]</a>",
            "<div style='mso-element:footnote'><p><a href=#_ftnref1 name=_ftn1>[1]</a> Less in fog.</div>",
        ),
    ],
)
def test_a_footnote_follows_the_block_that_cites_it(citing, notes):
    document = read_html(f"<p>At most 40{citing}.</p><p>Stop.</p>{notes}")
    assert shown(document) == ["At most 40<sup>[1]</sup>.", "<sup>[1]</sup> Less in fog.", "Stop."]
    assert document.blocks[1].look.style == "footnote"


def test_a_link_to_a_rule_moves_nothing():
    html = "<p id=a>See <a href=#b>4.2</a>.<p>Stop.<p id=b>4.2 As <a href=#a>4.1</a>."
    assert shown(read_html(html)) == ["See 4.2.", "Stop.", "4.2 As 4.1."]


def test_a_table_in_a_table_is_lines_with_a_doubt():
    inner = "<table><tr><td>Day<td>30<tr><td>Night<td>15</table>"
    document = read_html(f"<table><tr><td>Dock<td>{inner}</table>")
    assert (shown(document), causes(document)) == ([[["Dock", "Day 30<br>Night 15"]]], [["table"]])


def test_words_laid_over_a_picture_are_no_text():
    figure = embedded(Image.new("RGB", (4, 4))) + "<b style='position:absolute'>MB 12</b>"
    document = read_html(f"<div>{figure}</div>")
    assert ("MB" in shown(document)[0], causes(document), remarks(document, "warning")) == (
        False,
        [["label"]],
        ["MB 12"],
    )


@pytest.mark.parametrize(
    ("transform", "corner"),
    [
        ("scaleX(-1)", (1, 0)),
        ("scale(1, -1)", (0, 1)),
        ("rotate(-90deg)", (0, 1)),
        ("rotate(.25turn) scaleX(-1)", (1, 1)),
        ("scaleX(-1) rotate(90deg)", (0, 0)),
    ],
)
def test_a_picture_is_flipped_and_turned(transform, corner):
    picture = Image.new("RGB", (2, 2), "white")
    picture.putpixel((0, 0), (255, 0, 0))
    assert kept(read_html(embedded(picture, style=f"transform: {transform}"))).getpixel(corner) == (255, 0, 0)


def test_a_picture_that_the_page_crops_is_doubted():
    assert causes(read_html(embedded(Image.new("RGB", (4, 4)), style="clip-path: inset(50%)"))) == [["picture"]]


@pytest.mark.parametrize(("mode", "kind"), [("I;16", "PNG"), ("I;16", "TIFF"), ("I;16B", "TIFF")])
def test_a_16_bit_picture_keeps_its_greys(mode, kind):
    picture = Image.new(mode, (2, 1), 60_000)
    picture.putpixel((0, 0), 5_000)
    greys = kept(read_html(embedded(picture, kind)))
    assert [greys.getpixel((x, 0)) for x in (0, 1)] == [(19, 19, 19), (233, 233, 233)]


def test_a_line_that_is_underlined_throughout_is_bold_unless_it_is_pasted():
    assert [shown(read_html("<u>Stop</u>", keeps_underline=each)) for each in (False, True)] == [
        ["**Stop**"],
        ["<u>Stop</u>"],
    ]
