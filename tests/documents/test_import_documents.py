"""Whole files, through to the rules."""

import csv
import re

import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree, html

from rulebook.editions import outline_of
from rulebook.importing.books import import_book
from rulebook.importing.html.reader import read_html
from rulebook.importing.pdf.reader import read_pdf
from rulebook.importing.word.package import W
from rulebook.importing.word.reader import read_word
from rulebook.printing.books import book_pdf
from rulebook.text.render import plain_text
from tests.books import publish
from tests.documents.files import at, docx, drawn, p, printed, run, table, unzipped, words_in, words_kept

LOOKOUT = "Keep a sharp lookout for anything that stands on the line ahead, and be ready to stop short of it."
COLUMNS = """
@page { size: A4; @top-right { content: "Valley line" } @bottom-center { content: counter(page) } }
.rule { display: flex; margin: 8pt 0 } .rule > * { flex: none; width: 25mm } .rule > .text { width: 120mm }
p { margin: 0 0 5pt } .box { border: 1px dashed gray; padding: 6pt }
"""
STACKED = f"""{COLUMNS}
.rule {{ display: block; padding-left: 40mm; min-height: 16mm }}
.rule > b, .rule > i {{ float: left; clear: left; margin-left: -40mm }}
"""


def imported(data, name, code="NEW"):
    return list(outline_of(import_book(data, name, code=code, by=None).edition))


@pytest.mark.parametrize("css", [COLUMNS, STACKED], ids=["side by side", "stacked"])
def test_numbers_and_roles_are_read_from_a_pdfs_margin(db, css):
    box = "<div class=box><p>Change per 2030-05-01:<p>Run at <s>40</s> 25 km/h.</div>"
    rules = [
        ("2730", "", "<p><strong>Passing a marker</strong>"),
        ("2731", "Precondition", "<p>The train stands at a marker."),
        ("2732", "Purpose", "<p>To move the train safely."),
        ("2733", "Driver", f"<p>{LOOKOUT}<p>Run at 25 km/h.{box}"),
        ("2734", "Infrastructure Manager", f"<p>{LOOKOUT}<ul><li>log it</ul>"),
        ("2735", "Signaller, Driver", "<p>Deleted"),
    ]
    body = "".join(
        f"<div class=rule><b>{n}</b><i>{role}</i><div class=text>{text}</div></div>" for n, role, text in rules
    )
    entries = imported(printed(body, css), "rules.pdf")
    assert [
        (e.content.number, e.content.kind, e.content.roles, e.content.title or e.content.text) for e in entries
    ] == [
        ("2730", "procedure", (), "Passing a marker"),
        ("2731", "precondition", (), "The train stands at a marker."),
        ("2732", "purpose", (), "To move the train safely."),
        ("2733", "step", ("Driver",), f"{LOOKOUT}\n\nRun at 25 km/h."),
        ("2734", "step", ("Infrastructure Manager",), f"{LOOKOUT}\n\n- log it"),
        ("2735", "step", ("Signaller", "Driver"), ""),
    ]
    assert [(str(mark.date), mark.note) for mark in entries[3].changes] == [("2030-05-01", "Run at ~~40~~ 25 km/h.")]


def test_our_own_printed_book_imports_as_the_same_rules(book):
    edition = publish(book, "2020-02-01", {"103": {"symbol": "system", "roles": ("Driver", "Shunter")}})
    found = [entry for entry in imported(book_pdf(edition), "book.pdf") if entry.content.number]
    assert [entry.content for entry in found] == [entry.content for entry in outline_of(edition)]
    assert not found[-1].changes


def test_the_marker_boards_have_the_numbers_that_word_shows(db, samples):
    entries = imported((samples / "marker-boards.docx").read_bytes(), "marker-boards.docx")
    found = [entry.content for entry in entries if entry.content.number]
    expected = list(csv.DictReader((samples / "marker-boards-expected.csv").read_text("utf-8").splitlines()))
    assert [(rule.number, rule.kind) for rule in found] == [(row["number"], row["kind"]) for row in expected]
    for rule, row in zip(found, expected, strict=True):
        assert (rule.title or plain_text(rule.text)).startswith(row["starts_with"])
    assert sum(len(re.findall(r"(?m)^\| ---", entry.content.text)) for entry in entries) == 11


def test_the_marker_boards_comments_are_kept_out_of_the_text(samples):
    blocks = read_word((samples / "marker-boards.docx").read_bytes()).blocks
    comments = [comment.partition(": ")[2] for block in blocks for comment in block.comments]
    assert len(comments) == 8
    assert not [comment for comment in comments for block in blocks if comment in f"{block.text}{block.rows}"]


def test_the_fencing_rules_restart_their_lists_and_lose_no_word(samples):
    data = (samples / "hema-rulebook-2025.docx").read_bytes()
    document = read_word(data)
    markers = [block.marker for block in document.blocks if block.marker]
    assert " ".join(markers[:21]) == "I. 1. 2. 3. 4. II. 1. 2. 3. 4. 1. 2. 3. 4. 5. 1. 2. 3. 4. 5. 6."
    paragraphs = etree.fromstring(unzipped(data)["word/document.xml"]).iter(f"{W}p")
    texts = ("".join(t.text or " " for t in each.iter(f"{W}t", f"{W}tab", f"{W}br")) for each in paragraphs)
    assert words_in(" ".join(texts)) - words_kept(document) == set()
    assert document.language == "hu"


def test_a_pdf_and_a_web_page_of_one_book_give_the_same_sections(db, samples):
    def sections(name):
        entries = imported((samples / name).read_bytes(), name, code=name[-3:])
        return [(entry.content.number, entry.content.title) for entry in entries if entry.content.number], entries

    (from_pdf, entries), (from_html, _) = sections("sslrules-2024.pdf"), sections("sslrules-2024.html")
    assert from_pdf == from_html
    assert len(from_pdf) == 95
    assert not [entry for entry in entries if re.search(r"(?m)^\d+$", entry.content.text)]


def test_no_word_of_the_sample_web_page_is_lost(samples):
    text = (samples / "sslrules-2024.html").read_text("utf-8")
    assert words_in(html.fromstring(text).body.text_content()) - words_kept(read_html(text)) == set()


WORD_PLACES = [
    p("{0}"),
    p(run("{0}", "<w:b/>"), " * ", run("{1}", "<w:vanish/>")),
    p(f"<w:del>{run('{0}')}</w:del>", f"<w:ins>{run('{1}')}</w:ins>"),
    p("{0}", settings="<w:rPr><w:del/></w:rPr>").replace("{0}", "{0} "),
    p("{0}", settings='<w:outlineLvl w:val="0"/>'),
    table(["{0}", table(["{1}", "|"])]),
    table(["", "{0}"]),
    p(f"<w:r><w:pict><w:txbxContent>{p('{0}')}</w:txbxContent></w:pict></w:r>"),
    f'<w:fldSimple w:instr="TOC">{p("{0}")}</w:fldSimple>',
]
HTML_PLACES = [
    *(
        f"<{tag}> {{0}} </{tag}> {{1}} "
        for tag in ("p", "h1", "nav", "li", "ol", "table", "td", "pre", "button", "svg")
    ),
    *(
        f"<{tag}> {{0}} "
        for tag in ("p", "ul", "table", "tr", "td", "div hidden", "b", "br", "dl", "select", "a href=x")
    ),
    "</table> {0} </ul> {1} ",
]


def scattered(places):
    return st.lists(st.sampled_from(places), max_size=10).map(
        lambda chosen: "".join(place.format(f"w{i}a", f"w{i}b") for i, place in enumerate(chosen))
    )


@settings(derandomize=True, max_examples=60, deadline=None)
@given(scattered(WORD_PLACES))
def test_no_word_of_a_word_file_is_missing_from_both_blocks_and_report(body):
    assert set(re.findall(r"w\d[ab]", body)) <= words_kept(read_word(docx(p("Stop."), body)))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(scattered(HTML_PLACES))
def test_no_word_of_a_web_page_is_missing_from_both_blocks_and_report(body):
    assert set(re.findall(r"w\d[ab]", body)) <= words_kept(read_html(f"<p>Stop.</p>{body}"))


PDF_LINES = st.tuples(
    st.sampled_from([40, 110, 200, 320]),
    st.sampled_from([810, 740, 728, 716, 690, 678, 400, 30]),
    st.sampled_from(["2735", "4.1", "Driver", "a\\) {}", "- {}", "{} ..... 2", "Contents", "{} and so on " * 2]),
    st.sampled_from([8, 10, 10, 14]),
)


@settings(derandomize=True, max_examples=80, deadline=None)
@given(st.lists(st.lists(PDF_LINES, min_size=1, max_size=12, unique_by=lambda line: line[:2]), min_size=1, max_size=3))
def test_no_word_of_a_pdf_is_missing_from_both_blocks_and_report(pages):
    data = drawn(
        *("".join(at(x, y, text.replace("{}", f"w{x}y{y}"), size) for x, y, text, size in page) for page in pages)
    )
    with pypdfium2.PdfDocument(data) as pdf:
        source = " ".join(page.get_textpage().get_text_range() for page in pdf)
    kept = " ".join(words_kept(read_pdf(data)))
    assert [word for word in re.findall(r"w\d+y\d+|2735|Driver|Contents", source) if word not in kept] == []
