"""What a Word page shows is what comes in; whatever does not is a doubt on its block."""

from io import BytesIO

import pytest
from PIL import Image

from rulebook.importing.word.reader import read_word
from tests.documents.files import docx, p, remarks, run, shown, style, table
from tests.importing.reading import read as manuscript_of

RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)
VML = 'xmlns:v="urn:schemas-microsoft-com:vml"'


def read(*body, **parts):
    return read_word(docx(*body, **parts))


def causes(document):
    return [[doubt.cause for doubt in block.doubts] for block in document.blocks]


def chequer():
    """Red at the top left, and blue at the top right."""
    picture = Image.new("RGB", (2, 2), WHITE)
    picture.putpixel((0, 0), RED)
    picture.putpixel((1, 0), BLUE)
    picture.save(saved := BytesIO(), "PNG")
    return {"board": saved.getvalue()}


def kept(document):
    [data] = document.images.values()
    return Image.open(BytesIO(data)).convert("RGB")


def colour_at(picture, x, y):
    return picture.getpixel((int(x * picture.width), int(y * picture.height)))


def placed(x, y, width, height, pose="", inner=""):
    x, y, width, height = (12_700 * length for length in (x, y, width, height))
    return f'<a:xfrm {pose}><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/>{inner}</a:xfrm>'


def photo(pose="", crop=""):
    filling = f'<a:blipFill><a:blip r:embed="board"/><a:srcRect {crop}/></a:blipFill>'
    return f"<a:pic>{filling}<a:spPr>{placed(0, 0, 100, 100, pose)}</a:spPr></a:pic>"


def shape(form, box=(0, 0, 100, 100), pose="", fill="", line="", words=""):
    filling = f'<a:solidFill><a:srgbClr val="{fill}"/></a:solidFill>' if fill else ""
    pen = f'<a:ln w="50800"><a:solidFill><a:srgbClr val="FF0000"/></a:solidFill>{line}</a:ln>' if line else ""
    text = f"<a:txbx><w:txbxContent>{words if words.startswith('<') else p(words)}</w:txbxContent></a:txbx>"
    settings = f'<a:spPr>{placed(*box, pose)}<a:prstGeom prst="{form}"/>{filling}{pen}</a:spPr>'
    return f"<a:wsp>{settings}{text if words else ''}</a:wsp>"


def group(*shapes, pose=""):
    inner = '<a:chOff x="0" y="0"/><a:chExt cx="1270000" cy="1270000"/>'
    return f"<a:wgp><a:grpSpPr>{placed(0, 0, 100, 100, pose, inner)}</a:grpSpPr>{''.join(shapes)}</a:wgp>"


def drawing(content, at=None, size=(100, 100)):
    inner = f'<wp:extent cx="{size[0] * 12_700}" cy="{size[1] * 12_700}"/><a:graphicData>{content}</a:graphicData>'
    if at is None:
        return f"<w:r><w:drawing><wp:inline>{inner}</wp:inline></w:drawing></w:r>"
    offsets = "".join(
        f'<wp:position{axis} relativeFrom="{edge}"><wp:posOffset>{points * 12_700}</wp:posOffset></wp:position{axis}>'
        for axis, edge, points in zip("HV", ("column", "paragraph"), at, strict=True)
    )
    return f"<w:r><w:drawing><wp:anchor>{offsets}<wp:wrapNone/>{inner}</wp:anchor></w:drawing></w:r>"


def m(name, *inner):
    return f"<m:{name}>{''.join(part if part.startswith('<') else f'<m:t>{part}</m:t>' for part in inner)}</m:{name}>"


@pytest.mark.parametrize(
    ("content", "pixels"),
    [
        (drawing(photo('flipH="1"')), [BLUE, RED, WHITE, WHITE]),
        (drawing(photo('flipV="1"')), [WHITE, WHITE, RED, BLUE]),
        (drawing(photo('rot="16200000"')), [BLUE, WHITE, RED, WHITE]),
        (drawing(photo('rot="5400000" flipH="1"')), [WHITE, BLUE, WHITE, RED]),
        (drawing(photo(crop='r="50000"')), [RED, WHITE]),
        (drawing(photo('flipH="1"', crop='l="50000" b="50000"')), [BLUE]),
        (drawing(group(photo(), pose='flipH="1"')), [BLUE, RED, WHITE, WHITE]),
        (
            f'<w:r><w:pict {VML}><v:shape style="flip:x"><v:imagedata r:id="board" cropbottom=".5"/></v:shape>'
            "</w:pict></w:r>",
            [BLUE, RED],
        ),
    ],
    ids=range(8),
)
def test_a_picture_is_cropped_flipped_and_turned_as_word_shows_it(content, pixels):
    document = read(p(content), media=chequer())
    picture = kept(document)
    assert [picture.getpixel((x, y)) for y in range(picture.height) for x in range(picture.width)] == pixels
    assert causes(document) == [[]]


def test_a_labelled_diagram_is_a_picture_and_its_label_is_no_heading():
    diagram = group(shape("line", (0, 90, 100, 0), line=" "), shape("rect", (0, 0, 60, 30), words="MB 12"))
    body = p("1.1 Stop as shown."), p(drawing(diagram)), p("1.2 Then call.")
    rules = manuscript_of(docx(*body), "a.docx").rules
    assert [rule.content.number for rule in rules] == ["1.1", "1.2"]
    assert "![MB 12](image:" in rules[0].content.text
    picture = kept(read(*body))
    assert (0, 0, 0) in {colour for _, colour in picture.getcolors(100_000)}
    assert picture.getpixel((picture.width // 2, picture.height - 8)) == RED


@pytest.mark.parametrize(("pose", "wide_end"), [("", 0.6), ('flipH="1"', 0.4), ('rot="10800000"', 0.4)])
def test_a_drawn_arrow_points_where_its_group_turns_it(pose, wide_end):
    picture = kept(read(p(drawing(group(shape("rightArrow", fill="0000FF"), pose=pose)))))
    assert (colour_at(picture, wide_end, 0.18), colour_at(picture, 1 - wide_end, 0.18)) == (BLUE, WHITE)


def test_a_lines_arrowhead_is_at_its_end():
    picture = kept(read(p(drawing(shape("line", (0, 0, 100, 0), line='<a:tailEnd type="triangle"/>')))))
    widths = [sum(picture.getpixel((x, y)) == RED for y in range(picture.height)) for x in (30, picture.width - 30)]
    assert widths[1] > 1.5 * widths[0] > 0


def test_a_white_label_keeps_the_shading_behind_it():
    label = p(run("H", '<w:color w:val="FFFFFF"/><w:shd w:fill="0000FF"/><w:sz w:val="80"/>'))
    picture = kept(read(p(drawing(shape("diamond", line=" ", words=label)))))
    assert BLUE in {colour for _, colour in picture.getcolors(100_000)}


def test_an_older_drawing_is_drawn_too():
    parts = '<v:oval style="width:50;height:100" fillcolor="blue"/><v:line from="50,50" to="100,50"/>'
    old = f'<v:group style="width:100pt;height:100pt" coordsize="100,100">{parts}</v:group>'
    picture = kept(read(p(f"<w:r><w:pict {VML}>{old}</w:pict></w:r>")))
    assert (colour_at(picture, 0.25, 0.5), colour_at(picture, 0.75, 0.2)) == (BLUE, WHITE)


@pytest.mark.parametrize(
    ("part", "cause"), [(shape("cloud", fill="0000FF"), "cloud"), (shape("rect", words="信号"), "the letter")]
)
def test_what_cannot_be_drawn_truly_leaves_a_mark_and_its_labels_go_to_the_report(part, cause):
    document = read(p(drawing(group(part, shape("diamond", line=" ", words="MB 12")))))
    [doubt] = document.blocks[0].doubts
    assert (shown(document), cause in doubt.message, "MB 12" in doubt.source) == (["[Picture]"], True, True)


def test_shapes_laid_over_a_picture_join_it_with_a_doubt():
    dot = drawing(shape("ellipse", (0, 0, 20, 20), fill="0000FF"), at=(10, 70), size=(20, 20))
    document = read(p(dot, drawing(photo())), media=chequer())
    assert (colour_at(kept(document), 0.2, 0.8), causes(document)) == (BLUE, [["drawing"]])


def test_a_label_that_floats_near_a_picture_is_no_text_but_a_box_elsewhere_is():
    label = drawing(shape("rect", words="Up line"), at=(10, -40))
    document = read(p(drawing(photo())), p(label), p("Stop."), media=chequer())
    assert (shown(document)[1:], causes(document), remarks(document, "warning")) == (
        ["Stop."],
        [["label"], []],
        ["Up line"],
    )
    alone = read(p("Stop.", label))
    assert (shown(alone), alone.blocks[1].look.style) == (["Stop.", "Up line"], "text box")


def test_a_picture_that_may_lie_over_another_or_is_cut_to_a_shape_is_doubted():
    centred = p(drawing(photo()), drawing(photo(), at=(200, 10)), settings='<w:jc w:val="center"/>')
    round_one = p(drawing(photo().replace("</a:spPr>", '<a:prstGeom prst="ellipse"/></a:spPr>')))
    assert causes(read(centred, round_one, media=chequer())) == [["drawing"], ["drawing"]]


def test_a_hidden_shape_and_an_empty_frame_show_nothing():
    hidden = shape("ellipse", fill="0000FF").replace("<a:spPr>", '<a:cNvPr hidden="1"/><a:spPr>')
    frame = f'<w:r><w:pict {VML}><v:shape type="#_x0000_t75" style="width:9pt;height:9pt"><v:imagedata/></v:shape>'
    document = read(p("Stop.", drawing(hidden), f"{frame}</w:pict></w:r>"))
    assert (shown(document), causes(document)) == (["Stop."], [[]])


def test_a_floating_picture_does_not_come_before_its_rules_number():
    assert shown(read(p(drawing(photo(), at=(0, 0)), "1.1 Stop."), media=chequer()))[0] == "1.1 Stop."


def test_a_rule_across_the_page_says_nothing_but_a_short_line_over_text_is_doubted():
    across, short = (shape("line", (0, 0, length, 0), line=" ") for length in (400, 30))
    document = read(p("Stop.", drawing(across)), p("Run at 40.", drawing(short, at=(30, 5))))
    assert (shown(document), causes(document)) == (["Stop.", "Run at 40."], [[], ["drawing"]])


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (("Run at 40", run("1", '<w:position w:val="8"/><w:sz w:val="14"/>')), "Run at 40<sup>1</sup>"),
        (("CO", run("2", '<w:position w:val="-4"/>')), "CO<sub>2</sub>"),
        (("Run at 4", run("0", '<w:position w:val="1"/>')), "Run at 40"),
        (("(1) ", run("A converter moved this whole line up.", '<w:position w:val="4"/>')), None),
        (
            (run("PO", '<w:rFonts w:hAnsi="Wingdings 2"/>'), '<w:r><w:sym w:font="Wingdings 2" w:char="F052"/></w:r>'),
            "✓✗☑",
        ),
    ],
)
def test_letters_come_in_as_they_show(runs, expected):
    assert shown(read(p(*runs))) == [expected or "(1) A converter moved this whole line up."]


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (m("oMathPara", m("oMath", "a=1"), m("oMath", "2b=4")), "a=1<br>2b=4"),
        (m("oMath", "a=1") + m("oMath", "2b=4"), "a=1; 2b=4"),
        (m("oMath", m("eqArr", m("e", "a&amp;=1"), m("e", "2b&amp;=4"))), "a=1; 2b=4"),
        (m("oMath", "2", m("f", m("num", "1"), m("den", "2"))), "2(1/2)"),
        (m("oMath", "F=", m("f", m("num", "w+12"), m("den", "0.75"))), "F=(w+12)/0.75"),
        (m("oMath", m("sSub", m("e", "v"), m("sub", "1")), "2"), "v_1 2"),
        (m("oMath", m("m", m("mr", m("e", "1"), m("e", "2")), m("mr", m("e", "3"), m("e", "4")))), "1, 2; 3, 4"),
        (m("oMath", m("rad", m("deg", "3"), m("e", "8"))), "(8)^(1/3)"),
    ],
    ids=range(8),
)
def test_no_two_figures_of_an_equation_run_together(equation, expected):
    document = read(p(equation))
    assert (shown(document), causes(document)) == ([expected], [["equation"]])


def test_a_table_in_a_table_is_lines_unless_it_is_a_rules_own():
    inner = table(["Day", "30"], ["Night", "15"])
    document = read(table(["Dock", inner]))
    assert (shown(document), causes(document)) == ([[["Dock", "Day 30<br>Night 15"]]], [["table"]])
    assert "| Night | 15 |" in read(table(["4.2.1", inner])).blocks[0].rows[0][1]


def test_a_doubt_about_what_made_no_block_goes_to_its_neighbour():
    hidden = p(run("Unless told.", "<w:vanish/>"))
    assert causes(read(hidden, p("Stop."), p("Look."), hidden, table(["Up", "40"], [hidden, "25"]))) == [
        ["hidden"],
        ["hidden"],
        ["hidden"],
    ]


def test_an_endnote_follows_the_block_that_cites_it_in_the_documents_own_numbering():
    notes = f'<w:endnote w:id="3">{p("Less in fog.", style="heading 1")}</w:endnote>'
    settings = '<w:endnotePr><w:numFmt w:val="lowerLetter"/><w:numStart w:val="2"/></w:endnotePr>'
    body = p("At most 40", '<w:r><w:endnoteReference w:id="3"/></w:r>'), p("Stop.")
    document = read(*body, endnotes=notes, settings=settings, styles=style("heading 1"))
    assert shown(document) == ["At most 40<sup>[b]</sup>", "<sup>[b]</sup> Less in fog.", "Stop."]
    assert (document.blocks[1].kind, document.blocks[1].look.style) == ("paragraph", "footnote")


def test_asterisks_are_bullets_unless_the_margin_is_full_of_them():
    numbering = (
        '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:lvlText w:val="*"/>'
        '</w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>'
    )
    marked = p("(2) Stop.", settings='<w:numPr><w:numId w:val="1"/></w:numPr>')
    assert shown(read(marked, numbering=numbering)) == ["- (2) Stop."]
    assert shown(read(marked, p("*") * 10, numbering=numbering)) == ["(2) Stop."]
