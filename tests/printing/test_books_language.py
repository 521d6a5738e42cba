from datetime import date

import pytest
from django.utils import translation

from rulebook.content import Local
from rulebook.editions import outline_of
from rulebook.exporting.word.book import edition_as_word
from rulebook.importing.books import import_book, read_manuscript
from rulebook.printing.books import book_pdf
from rulebook.printing.orders import Order
from rulebook.refusals import Refused
from rulebook.roles import find_role
from tests.books import publish
from tests.documents.files import unzipped, zipped
from tests.printing.languages import danish  # noqa: F401
from tests.printing.pdfs import text

pytestmark = pytest.mark.usefixtures("danish")
CHANGES = {"103": {"symbol": "system"}, "OR.DEF.3": None}


def read(data, name):
    return [rule for rule in read_manuscript(data, name, code="NEW", by=None).rules if rule.content.number]


def test_a_pdf_is_in_the_books_language_whoever_asks_and_imports_as_the_same_rules(book):
    edition = publish(book, "2021-01-01", CHANGES)
    key = Order(edition).key()
    with translation.override("it"):
        pdf = book_pdf(edition)
        assert Order(edition).key() == key
    for words in ("Indhold", "OR.DEF.1 ORDFORKLARING", "Strøget", "Pr. 2021-01-01 ændret"):
        assert words in text(pdf)
    assert [rule.content for rule in read(pdf, "book.pdf")] == [entry.content for entry in outline_of(edition)]


def test_a_refusal_is_in_the_language_of_whoever_asked(book):
    with pytest.raises(Refused, match="has no rule 9"):
        book_pdf(book.editions.get(), part="9")
    with translation.override("da"), pytest.raises(Refused, match="Ingen regel 9"):
        book_pdf(book.editions.get(), part="9")


@pytest.mark.parametrize("since", ["nothing", "reworded", "memo lost"])
def test_a_word_file_is_in_the_books_language_and_comes_back(book, danish, since):  # noqa: F811
    local = {"text": "Fløjt.", "local": Local("RB", "105", (), date(2021, 1, 1))}
    edition = publish(book, "2021-01-01", CHANGES | {"L1": local})
    parts = unzipped(edition_as_word(edition))
    for words in ("Ordforklaring", "Strøget", "Pr. 2021-01-01 ændret", "Til 105 i RB, fra 2021-01-01: overalt."):
        assert words in parts["word/document.xml"].decode()
    assert b'<w:lang w:val="da-DK"' in parts["word/styles.xml"]
    if since == "reworded":
        danish.clear()
    elif since == "memo lost":
        parts["customXml/item1.xml"] = b"<gone/>"
    assert [(rule.content, rule.changes) for rule in read(zipped(parts), "book.docx")] == [
        (entry.content, entry.changes) for entry in outline_of(edition)
    ]
    assert import_book(zipped(parts), "book.docx", code="NEW", by=None).edition.book.language == "da"


def test_a_roles_word_file_in_danish_deletes_nothing(book):
    data = edition_as_word(book.editions.get(), [find_role("Driver").pk])
    assert "Kun til" in unzipped(data)["word/document.xml"].decode()
    assert not import_book(data, "book.docx", code="RB", by=None).preview.plan.edits
