"""Short ways to link books, and to ask about their links."""

from dataclasses import replace
from datetime import date

from links.compliance.table import compliance_table
from links.importing import import_links
from links.translating.pairing import pair_by_number
from rulebook.checks.book import check_edition
from rulebook.editing.books import create_book
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from tests.books import publish_first


def link(book, *rows):
    return import_links("\n".join(["number,source_book,source_number", *rows]).encode(), "links.csv", book, by=None)


def statuses(book, source, on=None):
    table = compliance_table(shelf_of(book), shelf_of(source), on and date.fromisoformat(on), by=None)
    return {line.clause.content.number: line.status for line in table.lines}


def found(edition):
    return [(finding.code, finding.entry.content.number) for finding in check_edition(edition)]


def translation_of(book, code, language, **settings):
    """Each text is the original's, after the book's code."""
    translation, outline = create_book(code, language=language, by=None, **settings), outline_of(book.editions.get())
    rules = [
        ((above := outline.parent(e)) and above.address, replace(c, text=c.text and f"{code}: {c.text}"))
        for e in outline
        for c in [e.content]
    ]
    pair_by_number(publish_first(translation, rules), book, by=None)
    return translation
