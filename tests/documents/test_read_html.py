import base64
import socket

import pytest

from rulebook.importing.html.encoding import decode_html
from rulebook.importing.html.reader import read_html
from rulebook.refusals import Refused
from tests.documents.files import picture, remarks, shown


def test_headings_paragraphs_and_emphasis_are_kept():
    document = read_html("<h2>1 <em>Speeds</em></h2>Do <b>not\n</b>pass<br>the <a href='https://example.org'>board</a>")
    assert [(block.kind, block.level) for block in document.blocks] == [("heading", 2), ("paragraph", 0)]
    assert shown(document) == ["1 Speeds", "Do **not** pass<br>the [board](https://example.org)"]


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<ol start=4><li>x<li value=9>y<li>z</ol>", ["4. x", "9. y", "10. z"]),
        ("<ol type=a start=26><li>x<li>y</ol>", ["z. x", "aa. y"]),
        ("<ol reversed><li>x<li>y</ol>", ["2. x", "1. y"]),
        ("<style>ol ol { list-style: lower-roman }</style><ol><li><p>x</p><ol><li>y</ol></ol>", ["1. x", "i. y"]),
        ("<ul style='list-style-type: none'><li>a) x</ul><ul><li>y</ul>", ["a) x", "- y"]),
        ("<ol><li>x<li hidden>y<li>z</ol>", ["1. x", "2. z"]),
    ],
)
def test_a_list_has_the_markers_that_a_browser_shows(html, expected):
    assert shown(read_html(html)) == expected


def test_an_items_second_paragraph_stays_within_it():
    blocks = read_html("<ol><li><p>Stop.<p>Then call.<ul><li>twice</ul></ol><p>Wait.").blocks
    assert [(b.kind, b.level) for b in blocks] == [("item", 0), ("paragraph", 1), ("item", 1), ("paragraph", 0)]


def test_cells_stay_in_their_columns_beside_merged_ones():
    html = "<table><caption>Limits</caption><tr><td rowspan=2>Main<td>Up<td>80<tr><td>Down<td>60</table>"
    assert shown(read_html(html)) == ["Limits", [["Main", "Up", "80"], ["", "Down", "60"]]]


def test_a_table_that_only_frames_a_note_gives_the_note():
    assert shown(read_html("<table><tr><td><i class=icon></i><td>Mind the gap.</table>")) == ["Mind the gap."]


def test_menus_contents_scripts_and_hidden_text_are_only_reported():
    document = read_html(
        "<nav>Home</nav><div id=toc><a href=#a>1 Speeds</a></div><script>go()</script>"
        "<p>Stop<span style='display: none'> never</span>.</p><footer>Imprint</footer>"
    )
    assert shown(document) == ["Stop."]
    assert (remarks(document, "info"), remarks(document, "warning")) == (
        ["Home", "1 Speeds", "go()", "Imprint"],
        ["never"],
    )


def test_emphasis_from_the_style_sheet_is_kept():
    html = "<style>.a { font-weight: 700 } .b { text-decoration: line-through }</style><p><span class=b>40</span> "
    assert shown(read_html(f"{html}<span class=a>25</span>")) == ["~~40~~ **25**"]


def test_numbers_drawn_by_the_style_sheet_get_a_warning():
    [remark] = read_html("<style>p::before { content: counter(rule) }</style><p>Stop.").remarks
    assert "draws numbers" in remark.message


def test_only_a_picture_in_the_page_is_kept_and_nothing_is_fetched(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    inside = f"data:image/png;base64,{base64.b64encode(picture()).decode()}"
    document = read_html(f"<p><img src='{inside}'><p><img src='board.png' alt=Board><p><a href='javascript:x'>go</a>")
    assert (list(document.images.values()), shown(document)[1:]) == ([picture()], ["[Picture: Board]", "go"])


def test_text_after_the_end_of_the_page_is_kept():
    assert shown(read_html("<html><body><p>One.</p></body></html><p>Two.")) == ["One.", "Two."]


def test_the_pages_only_top_heading_is_its_title():
    document = read_html("<html lang=it-IT><title>Norme</title><h1>Norme</h1><h2>1 Segnali</h2>")
    assert (document.title, document.language, shown(document)) == ("Norme", "it", ["1 Segnali"])


@pytest.mark.parametrize(
    ("declared", "saved_as", "word"),
    [
        ("iso-8859-2", "iso-8859-2", "Vezető"),
        ("iso-8859-1", "cp1252", "“Stop”"),
        ("windows-1252", "utf-8", "velocità"),
        ("utf-8", "utf-16", "Überweg"),
        ("unheard-of", "cp1252", "Überweg"),
    ],
)
def test_a_page_is_read_in_the_encoding_that_it_is_in(declared, saved_as, word):
    assert shown(read_html(decode_html(f'<meta charset="{declared}"><p>{word}'.encode(saved_as))[0])) == [word]


@pytest.mark.parametrize(
    ("html", "advice"),
    [("", "no text"), ("<script>fill()</script>", "no text"), ("<div>" * 3000 + "Stop.", "nested too deeply")],
    ids=["empty", "script", "deep"],
)
def test_a_page_that_cannot_be_read_is_refused(html, advice):
    with pytest.raises(Refused, match=advice):
        read_html(html)
