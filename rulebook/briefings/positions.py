"""Where people stand with a book: their evidence, loaded in a fixed number of queries and put to the model."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from django.contrib.auth.models import User
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from rulebook.briefings.earlier import EarlierEvidence, Recorded, without_receipt
from rulebook.briefings.owing import Audience, Courses, Line, owed, told
from rulebook.briefings.showings import Heading, Item, Sheet, news_among, stored_sheets
from rulebook.briefings.syllabus import Syllabus
from rulebook.content import fold
from rulebook.library import Shelf
from rulebook.linking import between_books
from rulebook.models import Edition
from rulebook.models.briefings import Receipt
from rulebook.rights.reach import Account
from rulebook.rights.stored import accounts_of, rights_over
from rulebook.roles import merged_role_ids
from rulebook.staff.listing import LINKS

SUBJECTS_A_SHEET = 200
CHARACTERS_A_SHEET = 1_000_000  # the page posts them back


@dataclass
class Person:
    id: int
    joined: datetime
    needs_briefings: bool
    roles: dict[int, str] = field(default_factory=dict)
    areas: dict[int, str] = field(default_factory=dict)


class Position:
    """Shared by all who have the same roles, areas and evidence."""

    def __init__(
        self,
        syllabus: Syllabus,
        audience: Audience | None,
        first: Edition | None,
        read: list[Sheet],
        kin: Sequence["Position"] = (),
    ) -> None:
        """`audience` is None for someone who is not briefed. `kin` are theirs in the book's other languages."""
        self.kin = kin
        self.syllabus, self.audience, self.first, self.read = syllabus, audience, first, read

    @property
    def belief(self) -> Courses:
        return told({}, (item.line for sheet in self.read for item in sheet.items))

    @cached_property
    def items(self) -> list[Item]:
        """All that is owed: news first, then the rules that are only new to this person, each in the book's order."""
        items = self.syllabus.items_of(self._lines, self.first)
        news = news_among(items)
        return sorted(items, key=lambda item: item.line.subject not in news)

    @cached_property
    def edition_ids(self) -> frozenset[int | None]:
        """Those of which something is owed."""
        return frozenset(item.edition_id for item in self.syllabus.items_of(self._lines, self.first))

    @cached_property
    def unbriefed_from(self) -> date | None:
        """The first day on which something binds them that they have not been shown."""
        return min((line.matters_from for line in self._lines), default=None)

    def is_misled_by(self, withdrawn: Edition) -> bool:
        """They acknowledged something of that edition, and have not yet been told what holds instead."""
        read = {item.line.subject for sheet in self.read for item in sheet.items if item.edition_id == withdrawn.pk}
        return bool(read) and any(item.line.subject in read for item in self.items)

    def owes_for(self, edition: Edition) -> bool:
        """For the edition in force, that is all that binds them today, whichever edition brought it."""
        periods = self.syllabus.periods
        is_current = (
            bool(periods) and edition == periods[0] and not self.syllabus.shelf.notices_for and self._owes_today
        )
        return is_current or edition.pk in self.edition_ids

    def sheets(self, edition: Edition | None = None) -> Iterator[Sheet]:
        """What is owed, or one edition's part of it, in pages. A subject's lines stay together."""
        by_subject: dict[int, list[Item]] = defaultdict(list)
        for item in self.items:
            if not edition or item.edition_id == edition.pk:
                by_subject[item.line.subject].append(item)
        page: list[Item] = []
        subjects = characters = 0
        for items in by_subject.values():
            if subjects >= SUBJECTS_A_SHEET or characters >= CHARACTERS_A_SHEET:
                yield self.sheet_of(page)
                page, subjects, characters = [], 0, 0
            page += items
            subjects += 1
            characters += sum(len(side.content.text) for i in items for side in (i.line.old, i.line.new) if side)
        if page:
            yield self.sheet_of(page)

    def sheet_of(self, items: list[Item]) -> Sheet:
        ids = {item.edition_id for item in items}
        headings = (Heading.of(edition) for edition in self.syllabus.shelf.editions if edition.pk in ids)
        return Sheet(self.syllabus.book.pk, tuple(headings), tuple(items))

    @cached_property
    def _lines(self) -> list[Line]:
        syllabus = self.syllabus
        if not self.audience or syllabus.book.is_retired():
            return []
        if not self.kin:
            return syllabus.sieve.owed(self.read, self.audience)
        others = [(other.syllabus, other.belief) for other in self.kin]
        belief = between_books().with_other_languages(syllabus, others, self.belief)
        return list(owed(syllabus.courses, belief, self.audience, syllabus.today, syllabus.now))

    @cached_property
    def _owes_today(self) -> bool:
        return any(line.day <= self.syllabus.today for line in self._lines)


class Roll:
    """Some people, and what each has acknowledged of these books."""

    def __init__(self, shelves: Iterable[Shelf], users: QuerySet[User] | User, *, with_kin: bool = True) -> None:
        self.syllabuses = {shelf.book.pk: Syllabus(shelf) for shelf in shelves}
        self._kin = between_books().other_languages(s.shelf for s in self.syllabuses.values()) if with_kin else {}
        others = {shelf.book.pk: shelf for kin in self._kin.values() for shelf in kin}
        self._kin_roll = Roll(others.values(), users, with_kin=False) if others else self
        account, users = (users, User.objects.filter(pk=users.pk)) if isinstance(users, User) else (None, users)
        self.people = _people(users)
        if account:
            self.people[account.pk].joined = account.date_joined
        self._rights = rights_over([syllabus.shelf for syllabus in self.syllabuses.values()])
        self._accounts = accounts_of(users) if self._rights.books else {}
        self._positions: dict[tuple[object, ...], Position] = {}
        self._own: dict[tuple[int, int], Position] = {}
        self._read: dict[tuple[int, int], list[Sheet]] = defaultdict(list)
        self._former_role_ids = merged_role_ids()
        self._load_earlier(users)
        self._load_receipts(users)

    @classmethod
    def of(cls, user: User, shelves: Iterable[Shelf]) -> "Roll":
        return cls(shelves, user)

    def position(self, user_id: int, book_id: int) -> Position:
        if (user_id, book_id) not in self._own:
            self._own[user_id, book_id] = self._shared_position(user_id, book_id)
        return self._own[user_id, book_id]

    def reads(self, user_id: int, book_id: int) -> bool:
        """Nobody owes a briefing on a book that is closed to them."""
        return self._rights.reads(self._accounts.get(user_id) or Account(user_id), book_id)

    def positions(self, user_id: int) -> list[Position]:
        return [self.position(user_id, book_id) for book_id in self.syllabuses]

    def _shared_position(self, user_id: int, book_id: int) -> Position:
        person, syllabus, read = self.people[user_id], self.syllabuses[book_id], self._read[user_id, book_id]
        first = syllabus.first_for(person.joined)
        areas = person.areas if syllabus.shelf.has_local_instructions else {}
        roll = self._kin_roll
        kin = [roll.position(user_id, s.book.pk) for s in self._kin.get(book_id, ()) if user_id in roll.people]
        is_briefed = person.needs_briefings and self.reads(user_id, book_id)
        key = (book_id, is_briefed, *person.roles, None, *areas, first, *map(id, (*read, *kin)))
        if key not in self._positions:
            audience = self._audience(person, syllabus) if is_briefed else None
            self._positions[key] = Position(syllabus, audience, first, read, kin)
        return self._positions[key]

    def _audience(self, person: Person, syllabus: Syllabus) -> Audience:
        former = (role_id for role_id, became in self._former_role_ids.items() if became in person.roles)
        areas = frozenset(map(fold, person.areas.values()) if syllabus.shelf.has_local_instructions else ())
        return Audience(frozenset((*person.roles, *former)), areas, syllabus.role_ids.isdisjoint(person.roles))

    def _load_earlier(self, users: QuerySet[User]) -> None:
        found = without_receipt().filter(user__in=users.values("pk"), edition__book__in=list(self.syllabuses))
        # Roles and areas come as text, to be parsed once for all who share them.
        held = (Cast(name, TextField()) for name in ("roles", "areas"))
        rows = found.order_by("edition__sequence").values_list(
            "user_id", "edition__book_id", "edition_id", "digest", *held
        )
        records: dict[int, dict[tuple[object, ...], Recorded]] = defaultdict(dict)
        firsts: dict[tuple[int, int], Edition | None] = {}
        made: dict[tuple[int, int], list[tuple[object, ...]]] = defaultdict(list)
        for user_id, book_id, edition_id, digest, roles, areas in rows:
            if user_id not in self.people:  # joined between two queries
                continue
            if (user_id, book_id) not in firsts:
                firsts[user_id, book_id] = self.syllabuses[book_id].first_for(self.people[user_id].joined)
            first = firsts[user_id, book_id]
            if (key := (edition_id, digest, roles, areas, id(first))) not in records[book_id]:
                names = tuple(json.loads(roles)), tuple(json.loads(areas))
                records[book_id][key] = Recorded(edition_id, digest, *names, first)
            made[user_id, book_id].append(key)
        sheets: dict[tuple[object, ...], list[Sheet]] = {}
        for book_id, own in records.items():
            parts = EarlierEvidence(self.syllabuses[book_id]).parts_of(own.values())
            sheets |= {key: parts.get(record, []) for key, record in own.items()}
        for whose, keys in made.items():
            self._read[whose] += [sheet for key in keys for sheet in sheets[key]]

    def _load_receipts(self, users: QuerySet[User]) -> None:
        """In the order in which the pages were made, so that a late upload does not undo what was read since."""
        found = Receipt.objects.filter(user__in=users.values("pk"), showing__book__in=list(self.syllabuses))
        receipts = list(found.order_by("shown_at", "pk").values_list("user_id", "showing__digest"))
        sheets = stored_sheets({digest for _, digest in receipts})
        for user_id, digest in receipts:
            self._read[user_id, sheets[digest].book_id].append(sheets[digest])


def people_to_brief() -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(staff__needs_briefings=False)


def _people(users: QuerySet[User]) -> dict[int, Person]:
    rows = users.values_list("pk", "date_joined", "staff__needs_briefings")
    people = {pk: Person(pk, joined, needs is not False) for pk, joined, needs in rows}
    for what, (link, name) in LINKS.items():
        held = link.objects.filter(staff__in=users.values("pk")).order_by(f"{name}__name")
        for user_id, pk, label in held.values_list("staff_id", name, f"{name}__name"):
            if user_id in people:
                getattr(people[user_id], what)[pk] = label
    return people
