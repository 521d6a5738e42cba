"""Which editions each book has published, and which of them is in force."""

from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal

from rulebook.content import fold
from rulebook.integrity.editions import check_pile
from rulebook.linking import between_books
from rulebook.models import Book, Edition, RuleVersion
from rulebook.refusals import Refused

Standing = Literal["in_force", "past", "future", "draft"]

RIGHTS_STAMP = "SELECT stamp FROM rulebook_rightschange ORDER BY id DESC LIMIT 1"
# Whatever changes the pile of editions gives the top one a new stamp, so that stands for the whole pile.
BOOKS_WITH_TOP_STAMP = """
    SELECT b.*, (SELECT stamp FROM rulebook_edition WHERE book_id = b.id AND sequence IS NOT NULL
                 ORDER BY sequence DESC LIMIT 1) AS top_stamp,
           (SELECT main_id FROM rulebook_noticebook WHERE book_id = b.id) AS notices_for,
           (SELECT n.book_id FROM rulebook_noticebook n WHERE n.main_id = b.id AND NOT EXISTS (
               SELECT 1 FROM rulebook_edition WHERE book_id = n.book_id AND sequence IS NOT NULL)) AS emptied_notices,
           ({rights}) AS rights_stamp, {links}
    FROM rulebook_book b ORDER BY code
"""


@dataclass(frozen=True)
class Shelf:
    """A book and its published editions, oldest first."""

    book: Book
    editions: tuple[Edition, ...]
    has_local_instructions: bool

    @property
    def notices_for(self) -> int | None:
        """If this book holds the late notices of another, that one's id."""
        return vars(self.book).get("notices_for")

    def in_force(self, day: date | None = None) -> Edition | None:
        day = day or self.book.today()
        if self.book.is_retired(day):
            return None
        return self._own(next((e for e in reversed(self.editions) if e.valid_from and e.valid_from <= day), None))

    def upcoming(self) -> Edition | None:
        """The edition that will next be in force."""
        today = self.book.today()
        day = next((e.valid_from for e in self.editions if e.valid_from and e.valid_from > today), None)
        return self.in_force(day) if day else None

    def current_and_coming(self) -> list[Edition]:
        """The edition in force, and the one that will be on each later date."""
        today, current = self.book.today(), self.in_force()
        by_day = {e.valid_from: e for e in self.editions if e.valid_from and e.valid_from > today}
        coming = (self._own(e) for day, e in by_day.items() if not self.book.is_retired(day))
        return list(filter(None, (current, *coming)))

    def latest(self) -> Edition | None:
        return self._own(self.editions[-1] if self.editions else None)

    def labelled(self, label: str) -> Edition | None:
        return self._own(next((e for e in self.editions if fold(e.label) == fold(label)), None))

    def before(self, edition: Edition) -> Edition | None:
        """The edition that this one amends."""
        if edition.sequence is None:
            return self.in_force(edition.valid_from) if edition.is_urgent else self.latest()
        return self._own(self.editions[edition.sequence - 2] if edition.sequence > 1 else None)

    def after(self, draft: Edition) -> list[Edition]:
        """The published editions that an urgent amendment goes in below."""
        if draft.is_published or not draft.is_urgent:
            return []
        below = self.before(draft)
        return list(filter(None, map(self._own, self.editions[below.sequence if below else 0 :])))

    def same_day(self, edition: Edition) -> list[Edition]:
        """The edition, after those of its own date that it corrects."""
        editions = [edition]
        while (before := self.before(editions[0])) and before.valid_from == edition.valid_from:
            editions.insert(0, before)
        return editions

    def standing(self, edition: Edition) -> Standing:
        if not edition.is_published:
            return "draft"
        if edition == self.in_force():
            return "in_force"
        day = edition.valid_from
        return "future" if day and day > self.book.today() and not self.book.is_retired(day) else "past"

    def _own(self, cached: Edition | None) -> Edition | None:
        """A copy for the caller, with the book as it is now."""
        if cached is None:
            return None
        edition = copy(cached)
        edition.book = self.book
        return edition


def shelves() -> list[Shelf]:
    """Every book, whoever may read it, in one query."""
    books = Book.objects.raw(BOOKS_WITH_TOP_STAMP.format(rights=RIGHTS_STAMP, links=between_books().SHELF_COLUMNS))
    return [Shelf(book, *_published(book.pk, vars(book)["top_stamp"])) for book in books]


def shelf_of(book: Book) -> Shelf:
    return next(shelf for shelf in shelves() if shelf.book == book)


def edition_in_force(book: Book, day: date | None = None) -> Edition | None:
    return shelf_of(book).in_force(day)


def find_book(code: str) -> Book:
    """For commands. Pages go through `views.opening`, which checks access."""
    books = list(Book.objects.all())
    for book in books:
        if fold(book.code) == fold(code):
            return book
    raise Refused(f"There is no book “{code}”. The books are: {', '.join(map(str, books)) or 'none yet'}.")


def find_edition(book: Book, label: str | None = None, day: date | None = None) -> Edition:
    """For commands: the edition with this label, a draft too; without a label, the one in force."""
    editions = list(book.editions.order_by("pk"))
    labels = ", ".join(map(str, editions)) or "none yet"
    if label is None:
        if edition := edition_in_force(book, day):
            return edition
        raise Refused(f"No edition of {book} is in force on {day or book.today()}. Name one with --edition: {labels}.")
    for edition in editions:
        if fold(edition.label) == fold(label):
            return edition
    raise Refused(f"{book} has no edition “{label}”. Its editions are: {labels}.")


@lru_cache(maxsize=256)
def _published(book_id: int, top_stamp: str | None) -> tuple[tuple[Edition, ...], bool]:
    published = Edition.objects.filter(book_id=book_id, sequence__isnull=False).order_by("sequence")
    editions = tuple(published) if top_stamp else ()
    if check_pile(book_id, editions):  # the alarm has given them new stamps
        editions = tuple(published.all())
    return editions, RuleVersion.objects.filter(edition__in=editions, local__isnull=False).exists()
