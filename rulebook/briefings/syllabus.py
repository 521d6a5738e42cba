"""What one book has to tell its readers today, and which edition each part of that belongs to."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

from django.utils import timezone

from rulebook.briefings.owing import Courses, Line, courses_of
from rulebook.briefings.showings import Item
from rulebook.briefings.sifting import Sieve
from rulebook.briefings.wordings import wordings_in
from rulebook.editions import is_altered, outline_of
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Outline


class Syllabus:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf, self.book, self.now = shelf, shelf.book, timezone.now()
        self.today, self.periods = shelf.book.today(), shelf.current_and_coming()
        self.by_id = {edition.pk: edition for edition in shelf.editions}
        self._items: dict[Edition | None, dict[int, Item]] = defaultdict(dict)

    @cached_property
    def courses(self) -> Courses:
        return self._contents[0]

    @cached_property
    def sieve(self) -> Sieve:
        return Sieve(self.courses, self.today, self.now)

    @cached_property
    def role_ids(self) -> frozenset[int]:
        """Those that it has rules for."""
        return self._contents[1]

    @cached_property
    def briefed(self) -> list[tuple[Edition, datetime | None]]:
        """The editions, each with the moment of its replacement. Not those that were brought in only for the record."""
        briefed: list[tuple[Edition, datetime | None]] = []
        replacement, following = None, None
        for edition in reversed(self.shelf.editions):
            if (
                following and following.valid_from != edition.valid_from
            ):  # a correction of the same day replaces nothing
                replacement = following
            following = edition
            if not (replacement and replacement.published_at and edition.published_at):
                briefed.append((edition, None))
                continue
            midnight = datetime.combine(first_day(replacement), time.min, ZoneInfo(self.book.time_zone))
            is_backdated = replacement.published_at >= midnight + timedelta(days=1)
            if edition.published_at < midnight or not is_backdated:
                briefed.append((edition, max(midnight, replacement.published_at)))
        return briefed[::-1]

    def first_for(self, joined: datetime) -> Edition | None:
        """The first edition that someone has to do with: the oldest that had not been replaced when they joined."""
        return next((edition for edition, replaced in self.briefed if not replaced or joined <= replaced), None)

    def items_of(self, lines: list[Line], first: Edition | None) -> list[Item]:
        """Each with its edition, which is looked up once for a line that many people owe."""
        known = self._items[first]
        for line in lines:
            if id(line) not in known:  # the item holds the line, so that its id stays its own
                edition = self.edition_of(line, first)
                known[id(line)] = Item(line, edition.pk if edition else None, line.day > self.today)
        return [known[id(line)] for line in lines]

    def edition_of(self, line: Line, first: Edition | None) -> Edition | None:
        """The one that brought the line's wording. All that is older than a person's `first` belongs to that."""
        if not self.periods:
            return None
        period = self.periods[max(bisect_right(self.periods, line.day, key=first_day) - 1, 0)]
        if line.is_retraction or not line.new or not first:
            return period
        source = self.by_id.get(line.new.edition_id)
        if line.day > self.today:
            return source if source and source.valid_from == line.day else period
        if self.shelf.notices_for:
            return source
        if line.new.is_order and (line.old or line.subject in self._reordered):
            return period
        sequence = max(source.sequence or 0 if source else 0, first.sequence or 0)
        return self.briefed[bisect_left(self.briefed, sequence, key=lambda one: one[0].sequence or 0)][0]

    @cached_property
    def _reordered(self) -> frozenset[int]:
        """The procedures whose order the edition in force changed."""
        current = self.periods[0]
        before = self.shelf.before(current)
        return reordered_between(outline_of(before), outline_of(current)) if before else frozenset()

    @cached_property
    def _contents(self) -> tuple[Courses, frozenset[int]]:
        for edition in self.periods:
            is_altered(edition)  # a briefing that comes from the cache must warn too
        return _contents(tuple((edition, edition.stamp) for edition in self.periods))


def first_day(edition: Edition) -> date:
    assert edition.valid_from  # as every published edition has
    return edition.valid_from


@lru_cache(maxsize=4)
def reordered_between(old: Outline, new: Outline) -> frozenset[int]:
    before = {subject: wording.says for subject, wording in wordings_in(old).items() if wording.is_order}
    orders = (wording for wording in wordings_in(new).values() if wording.is_order)
    return frozenset(order.subject for order in orders if before.get(order.subject, "") != order.says)


@lru_cache(maxsize=32)
def _contents(periods: tuple[tuple[Edition, str], ...]) -> tuple[Courses, frozenset[int]]:
    """The stamps are the cache's key."""
    texts = [(first_day(edition), wordings_in(outline_of(edition))) for edition, _ in periods]
    role_ids = frozenset(role for _, wordings in texts for wording in wordings.values() for role in wording.role_ids)
    return courses_of(texts), role_ids
