"""Keeps the search index up with what is published.

The index only proposes versions; the edition being read decides which of them count. So a row left by a withdrawn
edition does no harm, and a mark for each edition tells whether its rows are there and were made in today's way.
"""

from django.db import connection, transaction

from rulebook.models import Book, Edition, RuleVersion
from rulebook.search import engines
from rulebook.search.words import recipe, terms_in
from rulebook.transactions.long import afterwards, at_the_end

MARKING = "INSERT INTO search_marks VALUES (%s, %s) ON CONFLICT (edition_id) DO UPDATE SET mark = excluded.mark"
SLICE = 500  # versions to a transaction on SQLite, where a signaller waits for whoever is writing


def update_index(book: Book) -> None:
    """Indexes those of the book's published editions that are missing."""
    book = Book.objects.get(pk=book.pk)
    for edition_id, stamp in _missing(book).items():
        _index_edition(book, edition_id, stamp)


def index_publication(book: Book) -> None:
    """With the publication if one slice will do. More would keep signallers waiting, so it follows the commit."""

    def if_little() -> None:
        if RuleVersion.objects.filter(edition__in=_missing(book)).count() <= SLICE:
            update_index(book)

    at_the_end(if_little)
    afterwards(lambda: update_index(book))


def _missing(book: Book) -> dict[int, str]:
    """The stamps of its published editions that are not indexed as they stand, in order."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT edition_id, mark FROM search_marks")
        marks = dict(cursor.fetchall())
    published = book.editions.filter(sequence__isnull=False).order_by("sequence")
    return {pk: stamp for pk, stamp in published.values_list("pk", "stamp") if marks.get(pk) != _mark(book, stamp)}


def _index_edition(book: Book, edition_id: int, stamp: str) -> None:
    terms = terms_in(book.language)
    versions = list(RuleVersion.objects.filter(edition_id=edition_id).order_by("pk").values_list("pk", "title", "text"))
    size = SLICE if connection.vendor == "sqlite" else len(versions) or 1
    for start in range(0, len(versions) or 1, size):
        some = versions[start : start + size]
        rows = [(pk, book.pk, terms.of_line(title), terms.of_text(text)) for pk, title, text in some]
        with transaction.atomic(), connection.cursor() as cursor:
            language = book.held_still().language
            if language != book.language or not book.editions.filter(pk=edition_id, stamp=stamp).exists():
                return  # it has changed meanwhile, and whoever searches it next indexes it anew
            if not start:
                cursor.execute("DELETE FROM search_marks WHERE edition_id = %s", [edition_id])
            engines.store(rows)
            if start + size >= len(versions):
                cursor.execute(MARKING, [edition_id, _mark(book, stamp)])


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
