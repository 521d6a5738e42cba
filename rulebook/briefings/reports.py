"""Who is briefed and who is not, in a fixed number of queries however many they are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db.models import QuerySet

from rulebook.briefings.due import acknowledgements_on_record
from rulebook.briefings.positions import Person, Position, Roll
from rulebook.briefings.wordings import Wording
from rulebook.models import Book, Edition


@dataclass(frozen=True)
class Tally:
    id: int | None  # of the role or area; None for people without one
    name: str
    people: int
    acknowledged: int

    @property
    def outstanding(self) -> int:
        return self.people - self.acknowledged

    @property
    def percent(self) -> int:
        """Rounded down, so that it says 100 only when nobody is left."""
        return 100 * self.acknowledged // self.people if self.people else 100


@dataclass(frozen=True)
class Entry:
    """One person in a report."""

    person: Person
    is_outstanding: bool
    acknowledged_at: datetime | None = None
    books: tuple[tuple[Book, date], ...] = ()  # of which they owe something, and from when it binds them
    is_too_late: bool = False  # the notice ended before they acknowledged it

    @property
    def status(self) -> str:
        return "outstanding" if self.is_outstanding else "acknowledged" if self.acknowledged_at else "not_needed"


def entries_for(roll: Roll, edition: Edition) -> list[Entry]:
    """For a withdrawn edition: those who had acknowledged it, outstanding until they have been told."""
    found = acknowledgements_on_record([edition]).order_by("at").values_list("user_id", "at")
    times, entries = dict(found), []
    syllabus = roll.syllabuses[edition.book_id]
    replaced = next((at for briefed, at in syllabus.briefed if briefed == edition), None)
    notice = _notice_brought_by(edition) if syllabus.shelf.notices_for else None
    for person in roll.people.values():
        position, at = roll.position(person.id, edition.book_id), times.get(person.id)
        if not (at or roll.reads(person.id, edition.book_id)):
            continue
        if not edition.is_published:
            is_misled = position.is_misled_by(edition)
            entries += [Entry(person, is_misled, at)] if at or is_misled else []
        elif position.owes_for(edition):
            entries.append(Entry(person, is_outstanding=True))
        elif notice and not at and _has_missed(person, position, notice):
            entries.append(Entry(person, is_outstanding=True, is_too_late=True))
        elif at or not (replaced or syllabus.shelf.notices_for):
            entries.append(Entry(person, False, at))
    return entries


def entries_for_tomorrow(roll: Roll) -> list[Entry]:
    entries = []
    for person in roll.people.values():
        books = tuple((p.syllabus.book, day) for p in roll.positions(person.id) if (day := _unbriefed_by_tomorrow(p)))
        entries.append(Entry(person, bool(books), books=books))
    return entries


def tally(entries: list[Entry]) -> Tally:
    return Tally(None, "", len(entries), sum(not entry.is_outstanding for entry in entries))


def tallies_by(what: str, entries: list[Entry]) -> list[Tally]:
    """`what` is "roles" or "areas". Someone with two counts under both."""
    groups: dict[tuple[int | None, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        for group in getattr(entry.person, what).items() or [(None, "")]:
            groups[group].append(entry)
    tallies = [Tally(pk, name, len(group), tally(group).acknowledged) for (pk, name), group in groups.items()]
    return sorted(tallies, key=lambda one: (one.id is None, one.name.casefold()))


def with_accounts(entries: Iterable[Entry], users: QuerySet[User]) -> list[User]:
    """Their accounts by user name, each with its `entry`."""
    by_id = {entry.person.id: entry for entry in entries}
    every = users.order_by("username").only("username", "first_name", "last_name", "email")
    accounts = [account for account in every if account.pk in by_id]
    for account in accounts:
        vars(account)["entry"] = by_id[account.pk]
    return accounts


def report_rows(accounts: list[User], edition: Edition) -> Iterator[tuple[object, ...]]:
    zone = ZoneInfo(edition.book.time_zone)
    yield "book", "edition", "username", "name", "email", "roles", "areas", "status", "acknowledged_at"
    for account in accounts:
        entry: Entry = vars(account)["entry"]
        at = entry.acknowledged_at.astimezone(zone).isoformat(timespec="seconds") if entry.acknowledged_at else ""
        yield edition.book.code, edition.label, *_described(account), entry.status, at


def tomorrow_rows(accounts: list[User]) -> Iterator[tuple[object, ...]]:
    yield "username", "name", "email", "roles", "areas", "books"
    for account in accounts:
        yield *_described(account), "; ".join(book.code for book, _ in vars(account)["entry"].books)


def _notice_brought_by(edition: Edition) -> Wording | None:
    """Nothing for an edition that ends one."""
    version = edition.versions.get()
    return None if version.base else Wording(version.rule_id, version.content, tuple(version.role_ids))


def _has_missed(person: Person, position: Position, notice: Wording) -> bool:
    """By the roles and areas that they have now."""
    local = notice.content.local
    if not (position.audience and local and local.starts_at and local.ends_at) or person.joined >= local.ends_at:
        return False
    is_read = any(item.line.subject == notice.subject for sheet in position.read for item in sheet.items)
    return not is_read and position.audience.is_bound_by(notice, local.starts_on, local.starts_at)


def _described(account: User) -> tuple[str, ...]:
    person = vars(account)["entry"].person
    held = ("; ".join(names.values()) for names in (person.roles, person.areas))
    return account.username, account.get_full_name(), account.email, *held


def _unbriefed_by_tomorrow(position: Position) -> date | None:
    day = position.unbriefed_from
    return day if day and day <= position.syllabus.today + timedelta(days=1) else None
