"""Keeps the search index up with what is published.

The index only proposes versions; the edition being read decides which of them count. So a row left by a withdrawn
edition does no harm, and a mark for each edition tells whether its rows are there and were made in today's way.
"""

from django.db import connection, transaction

from rulebook.models import Book, Edition, RuleVersion
from rulebook.search import engines
from rulebook.search.words import recipe, terms_in


@transaction.atomic
def update_index(book: Book) -> None:
    """Indexes those of the book's published editions that are missing."""
    book = book.locked()
    terms = terms_in(book.language)
    with connection.cursor() as cursor:
        cursor.execute("SELECT edition_id, mark FROM search_marks")
        marks = dict(cursor.fetchall())
        for edition_id, stamp in book.editions.filter(sequence__isnull=False).values_list("pk", "stamp"):
            if marks.get(edition_id) == (mark := _mark(book, stamp)):
                continue
            versions = RuleVersion.objects.filter(edition_id=edition_id).order_by("pk")
            engines.store(
                [
                    (version_id, book.pk, terms.of_line(title), terms.of_text(text))
                    for version_id, title, text in versions.values_list("pk", "title", "text")
                ]
            )
            cursor.execute("DELETE FROM search_marks WHERE edition_id = %s", [edition_id])
            cursor.execute("INSERT INTO search_marks VALUES (%s, %s)", [edition_id, mark])


def ensure_indexed(edition: Edition) -> None:
    """Catches up after a restore, an upgrade or a change of the book's language."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT mark FROM search_marks WHERE edition_id = %s", [edition.pk])
        found = cursor.fetchone()
    if not found or found[0] != _mark(edition.book, edition.stamp):
        update_index(edition.book)


@transaction.atomic
def rebuild_index() -> None:
    engines.create_tables()
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM search_marks")
        cursor.execute("DELETE FROM search_rules")
    for book in Book.objects.all():
        update_index(book)


def _mark(book: Book, stamp: str) -> str:
    return f"{stamp} {recipe(book.language)}"
