"""What the links need to know of books: their ties, their links, and all that each rule has said."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from links.clauses import clauses_in
from links.models import Link
from links.suspicion import NO_RULE, Life, Wording
from rulebook.access import Actor, open_shelves
from rulebook.editions import outline_of
from rulebook.library import Shelf, shelves
from rulebook.models import Edition, RuleVersion
from rulebook.models.rules import CONTENT_FIELDS, content_from
from rulebook.outline import Entry

# They ride on the query that every page makes for the books, so a book without links costs nothing.
SHELF_COLUMNS = """
    (SELECT stamp FROM links_ties WHERE book_id = b.id) AS links_stamp,
    (SELECT original_id FROM links_ties WHERE book_id = b.id) AS original_id,
    (SELECT names FROM links_ties WHERE book_id = b.id) AS cited_as,
    (SELECT count(*) FROM links_ties WHERE original_id = b.id) AS translation_count
"""

Library = dict[int, Shelf]


def library(by: Actor = None) -> Library:
    """Every book by its id, published or not, but for those that are closed to `by`."""
    return by_id(open_shelves(by, shelves()))


def by_id(some: Iterable[Shelf]) -> Library:
    return {shelf.book.pk: shelf for shelf in some}


def links_stamp(shelf: Shelf) -> str | None:
    return vars(shelf.book).get("links_stamp")


def original_id(shelf: Shelf) -> int | None:
    return vars(shelf.book).get("original_id")


def has_other_languages(shelf: Shelf) -> bool:
    return bool(original_id(shelf) or vars(shelf.book).get("translation_count"))


def names_of(shelf: Shelf) -> list[str]:
    return (vars(shelf.book).get("cited_as") or "").splitlines()


def top_stamp(shelf: Shelf) -> str:
    return shelf.editions[-1].stamp if shelf.editions else ""


def links_of(shelf: Shelf) -> tuple[Link, ...]:
    """From the book's rules. Shared between requests: read them, never change them."""
    stamp = links_stamp(shelf)
    return _links(shelf.book.pk, stamp) if stamp else ()


def life_of(shelf: Shelf, rule_id: int | None) -> Life:
    if rule_id is None:
        return NO_RULE
    versions = _versions(shelf.book.pk, top_stamp(shelf)).get(rule_id, ())
    return _until_retired(shelf, [(day, wording) for _, day, wording in versions])


def source_life(source: Shelf, link: Link) -> Life:
    """A translation answers to one rule, and any other link to a whole clause."""
    if link.kind == Link.Kind.TRANSLATES:
        return life_of(source, link.source_id)
    return _until_retired(source, _clauses(source.editions, top_stamp(source)).get(link.source_id, ()))


def _until_retired(shelf: Shelf, life: Life) -> Life:
    retired = shelf.book.retired_from
    return [*(point for point in life if point[0] < retired), (retired, None)] if retired else life


def life_in(shelf: Shelf, edition: Edition, entry: Entry) -> Life:
    """As if that edition, which may be a draft, were in force on every day."""
    below = shelf.before(edition)
    last = (below.sequence or 0) if below else 0
    versions = _versions(shelf.book.pk, top_stamp(shelf)).get(entry.rule_id, ())
    earlier = [wording for sequence, _, wording in versions if sequence <= last]
    return [(date.min, wording) for wording in (*earlier, Wording.of(entry.content))]


def edition_for(shelf: Shelf, day: date | None = None) -> Edition | None:
    """The one in force on that day or, before the first, the first."""
    first = shelf.editions[0].valid_from if shelf.editions else None
    return shelf.in_force(max(day or shelf.book.today(), first)) if first else None


def entry_of(shelf: Shelf, rule_id: int | None, day: date | None = None) -> Entry | None:
    """The rule as published for that day or, failing that, as last published."""
    editions = filter(None, (edition_for(shelf, day), shelf.latest()))
    return next(filter(None, (outline_of(edition).by_id.get(rule_id or 0) for edition in editions)), None)


@lru_cache(maxsize=24)
def _links(book_id: int, stamp: str) -> tuple[Link, ...]:
    return tuple(Link.objects.filter(book_id=book_id).order_by("pk"))


@lru_cache(maxsize=24)
def _clauses(editions: tuple[Edition, ...], stamp: str) -> dict[int, list[tuple[date, Wording | None]]]:
    lives: dict[int, list[tuple[date, Wording | None]]] = defaultdict(list)
    for edition in editions:
        for rule_id, clause in clauses_in(outline_of(edition)).items():
            life, wording = lives[rule_id], Wording.of(clause.content)
            if edition.valid_from and not (life and life[-1][1] == wording):
                life.append((edition.valid_from, wording))
    return dict(lives)


@lru_cache(maxsize=24)
def _versions(book_id: int, stamp: str) -> dict[int, list[tuple[int, date, Wording | None]]]:
    found = RuleVersion.objects.filter(edition__book_id=book_id, edition__sequence__isnull=False)
    rows = found.order_by("edition__sequence").values_list(
        "rule_id", "edition__sequence", "edition__valid_from", *CONTENT_FIELDS
    )
    versions = defaultdict(list)
    for rule_id, sequence, day, *content in rows:
        versions[rule_id].append((sequence, day, Wording.of(content_from(*content))))
    return dict(versions)
