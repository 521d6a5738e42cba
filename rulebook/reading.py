"""One person's view of a book: an edition, a day, and the roles and areas that they read for."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from functools import cached_property, lru_cache
from urllib.parse import quote, urlencode

from django.utils import timezone

from rulebook.content import Local, fold
from rulebook.editions import outline_of
from rulebook.library import Shelf, Standing
from rulebook.linking import between_books
from rulebook.models import Book, Edition
from rulebook.outline import Entry, Outline


@dataclass(frozen=True)
class Supplement:
    """A local instruction, and the edition that it comes from."""

    edition: Edition
    entry: Entry


@dataclass
class Reading:
    shelf: Shelf
    edition: Edition
    day: date
    role_ids: tuple[int, ...] = ()  # empty: every role
    areas: frozenset[str] = frozenset()  # folded names; empty: every area
    pin: dict[str, str] = field(default_factory=dict)  # {"on": …} or {"edition": …}, carried along by links
    other_shelves: tuple[Shelf, ...] = ()  # the other books that this person may read
    moment: datetime | None = None  # for late notices. By default it is now if `day` is today, and else all that day

    @property
    def book(self) -> Book:
        return self.shelf.book

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self.edition)

    @cached_property
    def standing(self) -> Standing:
        return self.shelf.standing(self.edition)

    @cached_property
    def replaced_by(self) -> Edition | None:
        """The later edition with the same date, if there is one."""
        winner = self.shelf.in_force(self.edition.valid_from) if self.edition.is_published else None
        return winner if winner != self.edition else None

    @cached_property
    def query(self) -> str:
        return f"?{urlencode(self.pin)}" if self.pin else ""

    @property
    def roles(self) -> dict[int, str]:
        """The roles that this edition has rules for, under the names that it prints."""
        return roles_in(self.outline)

    @property
    def role_names(self) -> list[str]:
        return [name for role_id, name in self.roles.items() if role_id in self.role_ids]

    @property
    def role_choices(self) -> list[tuple[str, bool]]:
        return [(name, self.role_ids == (role_id,)) for role_id, name in self.roles.items()]

    @cached_property
    def book_url(self) -> str:
        return self.book.get_absolute_url()

    def url(self, entry: Entry, page: str = "rules") -> str:
        return f"{self.book_url}{page}/{quote(entry.address)}{self.query}"

    def image_url(self, digest: str) -> str:
        return self.book.image_url(digest)

    def applies(self, entry: Entry) -> bool:
        """False for a local instruction of another area or another time."""
        local = entry.content.local
        return local is None or (self.is_timely(local) and local.applies_in(self.areas))

    def is_timely(self, local: Local) -> bool:
        return local.applies_on(self.day, self.moment or self._now)

    @cached_property
    def _now(self) -> datetime | None:
        """One moment for the whole page, and for the key under which it is cached."""
        return timezone.now() if self.day == self.book.today() else None

    @cached_property
    def bound_by_original(self) -> set[int]:
        """The ids of a translation's rules that are for other roles, where its original has something for these."""
        return set(between_books().bound_by_original(self)) if self.role_ids else set()

    def for_roles(self, entries: list[Entry]) -> list[Entry]:
        outline = self.outline
        read = set(outline.for_roles(entries, self.role_ids))
        for rule_id in self.bound_by_original:
            read.update([outline.by_id[rule_id], *outline.ancestors(outline.by_id[rule_id])])
        return [entry for entry in entries if entry in read]

    def shown(self, entries: Iterable[Entry]) -> list[Entry]:
        """Those of `entries` that this person reads. Another role's rule is one if it has a supplement for them."""
        entries, outline = list(entries), self.outline
        read = set(self.for_roles(entries))
        for rule_id in (*self.supplements, *self.elsewhere):
            read.update([outline.by_id[rule_id], *outline.ancestors(outline.by_id[rule_id])])
        return [entry for entry in entries if entry in read and self.applies(entry)]

    @cached_property
    def supplements(self) -> dict[int, list[Supplement]]:
        """The local instructions that apply to this person on this day, by the id of the rule that they supplement."""
        return self._beside(is_own_area=True)

    @cached_property
    def elsewhere(self) -> dict[int, list[Supplement]]:
        """Likewise, those of other areas: trains get diverted."""
        return self._beside(is_own_area=False) if self.areas else {}

    def _beside(self, *, is_own_area: bool) -> dict[int, list[Supplement]]:
        editions = [self.edition, *(s.in_force(self.day) for s in self.other_shelves if s.has_local_instructions)]
        found: dict[int, list[Supplement]] = defaultdict(list)
        for edition in filter(None, editions):
            for entry in local_instructions(outline_of(edition)):
                local = entry.content.local
                is_wanted = local and self.is_timely(local) and local.applies_in(self.areas) == is_own_area
                if is_wanted and entry.is_for(self.role_ids) and (target := self.supplemented(entry)):
                    found[target.rule_id].append(Supplement(edition, entry))
        return dict(found)

    def supplemented(self, entry: Entry) -> Entry | None:
        """The rule of this edition that a local instruction belongs beside. Never another instruction."""
        local, target = entry.content.local, None
        if entry.supplements_id:
            target = self.outline.by_id.get(entry.supplements_id)
        elif local and fold(local.book) == fold(self.book.code):  # imported before the book that it supplements
            target = self.outline.find(local.number)
        target = target or (between_books().supplemented_in_translation(self, entry) if local else None)
        return target if target and not target.content.local else None


class ReadingElsewhere(Reading):
    """Only what a reading leaves out because it is for other areas."""

    def applies(self, entry: Entry) -> bool:
        local = entry.content.local
        return local is not None and self.is_timely(local) and not local.applies_in(self.areas)

    @classmethod
    def beside(cls, readings: Iterable[Reading]) -> list[Reading]:
        narrowed = (reading for reading in readings if reading.areas and local_instructions(reading.outline))
        return [cls(*(getattr(reading, each.name) for each in fields(Reading))) for reading in narrowed]


@lru_cache(maxsize=12)
def roles_in(outline: Outline) -> dict[int, str]:
    """A role that is printed under several names has the one that most rules print."""
    printed = Counter(pair for entry in outline for pair in zip(entry.role_ids, entry.content.roles, strict=False))
    names = dict(pair for pair, _ in reversed(printed.most_common()))
    return dict(sorted(names.items(), key=lambda role: fold(role[1])))


@lru_cache(maxsize=12)
def local_instructions(outline: Outline) -> list[Entry]:
    return [entry for entry in outline if entry.content.local and not entry.content.deleted]
