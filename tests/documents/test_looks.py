"""What the Word and HTML readers say of how a block is set."""

from rulebook.importing.blocks import Look
from rulebook.importing.html.reader import read_html
from rulebook.importing.word.reader import read_word
from tests.documents.files import docx, p, run, shown, style

BREAK = "<w:r><w:br/></w:r>"


def lines(block):
    return [block.text[start:] for start in block.line_starts]


def test_a_word_paragraph_has_the_size_of_most_of_its_first_line_and_the_indent_of_that_line():
    first = run("4", '<w:sz w:val="40"/>'), " Sand", BREAK, run("A long second line", '<w:sz w:val="16"/>')
    body = p(*first, style="Rule", settings='<w:ind w:left="720" w:hanging="360"/>')
    [block] = read_word(docx(body, styles=style("Rule", look='<w:sz w:val="28"/>'))).blocks
    assert (block.look, lines(block)) == (Look(14, 18, "rule"), ["A long second line"])


def test_a_heading_knows_its_line_breaks_and_typed_tags_are_none():
    body = p("Part 2", BREAK, "Sheds", style="heading 1"), p("Type &lt;br&gt; here")
    heading, typed = read_word(docx(*body, styles=style("heading 1"))).blocks
    assert (heading.text, lines(heading), lines(typed)) == ("Part 2 Sheds", ["Sheds"], [])


def test_a_running_header_is_furniture_whatever_its_figures():
    document = read_word(docx(p("Stop."), header=p("Valley line") + p("Page 12 of 30")))
    assert document.furniture == ["Valley line", "Page # of #"]


def test_a_bullet_that_is_a_label_keeps_its_words():
    numbering = (
        '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:lvlText w:val="4a."/>'
        '</w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>'
    )
    body = p("Stop.", settings='<w:numPr><w:numId w:val="1"/></w:numPr>')
    assert shown(read_word(docx(body, numbering=numbering))) == ["4a. Stop."]


def test_a_web_page_gives_sizes_and_indents_in_points():
    sheet = "<style>div { font-size: 20px; margin: 0 0 0 1in } .Rule { font-size: 80%; text-indent: -12pt }</style>"
    heading, rule = read_html(f"{sheet}<h2>Sheds</h2><div><p class=Rule>Stop.<br>Look.</div>").blocks
    assert (heading.look, rule.look, lines(rule)) == (Look(18, 0), Look(12, 60, "rule"), ["Look."])
