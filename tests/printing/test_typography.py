import re
from io import BytesIO

import pypdfium2
import pytest
from PIL import Image

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.exporting.word.book import edition_as_word
from rulebook.house_style.styling import set_house_style
from rulebook.printing.books import book_pdf
from rulebook.printing.orders import Order
from rulebook.printing.replacements import replacement_pdf
from tests.books import draft, publish, publish_first
from tests.documents.files import unzipped
from tests.printing.pdfs import edition_of, links, pages, reader, text

pytestmark = pytest.mark.django_db


def left_of(pdf, page, words):
    letters = pypdfium2.PdfDocument(pdf)[page].get_textpage()
    return letters.get_charbox(letters.search(words).get_next()[0])[0]


def chapters(*lengths):
    rules = []
    for n, length in enumerate(lengths, 1):
        rules += [(None, Content(str(n), "heading", f"Topic{n}"))]
        rules += [(str(n), Content(f"{n}.{m}", text="Look out.")) for m in range(1, length + 1)]
    return edition_of(*rules)


def test_the_book_has_the_sites_typeface_mirrored_margins_diagrams_and_an_index(first):
    pdf = book_pdf(first)
    found, read = pages(pdf), reader(pdf)
    names = {font.get_object()["/BaseFont"] for font in read.pages[2]["/Resources"]["/Font"].values()}
    assert {"Source-Sans-Pro" in name for name in names} == {True}
    assert (round(left_of(pdf, 2, "1 Definitions") / 2.835), round(left_of(pdf, 3, "2 Degraded") / 2.835)) == (25, 16)
    assert read.pages[3]["/Annots"][0].get_object()["/Rect"][0] == pytest.approx(left_of(pdf, 3, "OR.DEF.1"), abs=1)
    assert "Diagram of 100 Passing a marker" in found["2-1"]
    assert "Driver Signaller 103 Call the signal box. 104 Dictate" in found["2-1"]
    assert "Index of defined terms Caution speed OR.DEF.10 1-1" in found["i"]


def test_words_are_divided_as_the_books_language_divides_them():
    rules = [(None, Content("1", text="Der " + "Geschwindigkeitsbeschränkung " * 12))]
    pdf = book_pdf(publish_first(create_book("DE", "Regeln", language="de", by=None), rules), part="1")
    starts = re.findall(r"(Ge\w*)\s?‐", reader(pdf).pages[0].extract_text())
    assert starts
    assert set(starts) <= {"Geschwin", "Geschwindigkeits", "Geschwindigkeitsbe", "Geschwindigkeitsbeschrän"}


def test_short_chapters_run_on_and_the_contents_say_where_they_are():
    pdf = book_pdf(chapters(1, 2, 18, 18, 1))
    assert list(pages(pdf)) == ["-", "i", "1-1", "4-1"]
    assert [target for _, _, target in links(pdf)] == ["1-1", "1-1", "1-1", "4-1", "4-1"]


def test_a_chapter_that_would_spill_a_few_lines_is_set_closer(laid_out):
    assert list(pages(book_pdf(chapters(35), part="1"))) == ["1"]
    assert ['class="close"' in html for html in laid_out if "Look out" in html] == [False, True]


def test_replacement_pages_state_their_day_and_carry_the_books_own_cover(book, first):
    found = pages(replacement_pdf(first, publish(book, "2999-01-01", {"103": "Ring."})))
    assert ["In force from 2999-01-01. Do not use before that day." in page for page in found.values()] == [True] * 3
    assert found["-"].startswith("RB Test rules Edition 2 Valid from 2999-01-01 For All roles Uncontrolled")
    assert "NOT YET" not in " ".join(found.values())
    assert "DRAFT: NOT IN FORCE" in pages(replacement_pdf(first, draft(book, "2999-02-01", {})))["2-1"]


def test_for_a_binder_replacement_pages_are_whole_sheets(book, first):
    found = pages(replacement_pdf(first, publish(book, "2021-01-01", {"103": "Ring."}), binder=True))
    assert list(found) == ["-", "i", "ii", "2-1", "2-2"]
    assert ("Replace 2-1, 2-2." in found["i"], "left blank on purpose" in found["2-2"]) == (True, True)


def test_the_house_style_is_on_paper_and_in_word_and_changes_no_page_code(book, first):
    key, code = Order(first).key(), pages(book_pdf(first, part="1"))["1-1"].split()[-1]
    Image.new("RGB", (90, 30), "navy").save(logo := BytesIO(), "PNG")
    names = {"cover_lines": "Safety <office>", "prepared_by": "Rules office", "approved_by": "Head of safety"}
    set_house_style(colour="#800000", logo=logo.getvalue(), **names, by=None)
    pdf, word = book_pdf(first), unzipped(edition_as_word(first))
    assert Order(first).key() != key
    assert pages(pdf)["-"].startswith("Safety <office> RB")
    assert "Prepared by Rules office Approved by Head of safety" in pages(pdf)["-"]
    assert pages(pdf)["1-1"].split()[-1] == code
    assert [picture.image.size for picture in reader(pdf).pages[0].images] == [(90, 30)]
    assert b"0.501961 0 0 rg" in reader(pdf).pages[2].get_contents().get_data()
    assert (b"Head of safety" in word["word/document.xml"], b'"800000"' in word["word/styles.xml"]) == (True, True)
    assert Image.open(BytesIO(word["word/media/logo.png"])).size == (90, 30)
    unapproved = draft(book, "2999-01-01", {})
    assert "Head of safety" not in text(book_pdf(unapproved))
    assert b"Head of safety" not in unzipped(edition_as_word(unapproved))["word/document.xml"]
