"""One person's briefings: one for each book, and the part of it that each edition brought."""

from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from urllib.parse import quote
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from rulebook.access import Actor, open_shelves
from rulebook.briefings.positions import Position, Roll
from rulebook.briefings.syllabus import Syllabus, first_day
from rulebook.editions import changes_in, outline_of
from rulebook.library import Shelf, Standing, shelves
from rulebook.models import Book, Edition
from rulebook.models.briefings import Acknowledgement


@dataclass(frozen=True)
class Briefing:
    """One edition's part."""

    edition: Edition
    standing: Standing
    is_due: bool
    acknowledged_at: datetime | None  # only while nothing of it is owed

    @property
    def is_outstanding(self) -> bool:
        return self.is_due and not self.acknowledged_at

    @property
    def url(self) -> str:
        return briefing_url(self.edition)


@dataclass(frozen=True)
class BookBriefing:
    """All that is owed of one book."""

    position: Position

    @property
    def book(self) -> Book:
        return self.position.syllabus.book

    @property
    def is_of_notices(self) -> bool:
        return bool(self.position.syllabus.shelf.notices_for)

    @property
    def url(self) -> str:
        return reverse("briefing", args=[self.book.code])

    @property
    def editions(self) -> list[tuple[Edition, Standing]]:
        shelf, owed = self.position.syllabus.shelf, self.position.edition_ids
        return [(edition, shelf.standing(edition)) for edition in shelf.editions if edition.pk in owed]

    @property
    def count(self) -> int:
        return len({item.line.subject for item in self.position.items})

    @property
    def binds_now(self) -> bool:
        day = self.position.unbriefed_from
        return day is not None and day <= self.position.syllabus.today


def briefing_url(edition: Edition, page: str = "briefing") -> str:
    return f"{reverse(page, args=[edition.book.code])}?edition={quote(edition.label, safe='')}"


def published_editions(shelf: Shelf) -> list[Edition]:
    """Copies that know their book, since the shelf's own are shared between requests."""
    editions = [copy(edition) for edition in shelf.editions]
    for edition in editions:
        edition.book = shelf.book
    return editions


def books_owed_by(user: User, among: list[Shelf] | None = None) -> list[BookBriefing]:
    """Late notices first."""
    roll = Roll.of(user, shelves() if among is None else among)
    owed = [BookBriefing(position) for position in roll.positions(user.pk) if position.items]
    return sorted(owed, key=lambda briefing: not briefing.is_of_notices)


def briefings_for(user: Actor) -> list[Briefing]:
    """One for each published edition, the latest date first."""
    if not isinstance(user, User):
        return []
    briefings = []
    for position in Roll.of(user, open_shelves(user, shelves())).positions(user.pk):
        shelf, owed = position.syllabus.shelf, set(editions_owed(position))
        times = times_acknowledged(shelf, user)
        for edition in published_editions(shelf):
            at = None if edition in owed else times.get(edition.pk)
            briefings.append(Briefing(edition, shelf.standing(edition), edition in owed or bool(at), at))
    return sorted(briefings, key=lambda one: (one.edition.valid_from, one.edition.sequence), reverse=True)


def outstanding_for(user: Actor) -> list[Briefing]:
    """In the order in which to read them."""
    return [briefing for briefing in reversed(briefings_for(user)) if briefing.is_outstanding]


def editions_owed(position: Position) -> list[Edition]:
    """An edition whose change was corrected on its own day is read with the correction."""
    shelf, read = position.syllabus.shelf, {heading.id for sheet in position.read for heading in sheet.headings}
    owed = set(position.edition_ids)
    for edition in () if shelf.notices_for else shelf.editions:
        if edition.pk in position.edition_ids and (corrected := shelf.same_day(edition)[:-1]):
            subjects = {item.line.subject for item in position.items if item.edition_id == edition.pk}
            unread = (earlier for earlier in corrected if earlier.pk not in read)
            owed.update(e.pk for e in unread if any(change.entry.rule_id in subjects for change in changes_in(e)))
    return [edition for edition in published_editions(shelf) if edition.pk in owed]


def times_acknowledged(shelf: Shelf, user: User) -> dict[int, datetime]:
    """When they last completed each edition, by its id."""
    found = Acknowledgement.objects.filter(user=user, edition__book=shelf.book).order_by("at")
    times = {}
    for edition_id, last, first, at in found.values_list(
        "edition_id", "edition__valid_from", "receipt__covers_from", "at"
    ):
        for edition in shelf.editions if first else ():
            if (
                first
                and last
                and first <= first_day(edition) <= last
                and edition.published_at
                and edition.published_at <= at
            ):
                times[edition.pk] = at
        times[edition_id] = at
    return times


def acknowledgements_of(edition: Edition) -> QuerySet[Acknowledgement]:
    """Each person's first of the edition as it is published now. It may name a later one that they read with it."""
    if not edition.published_at:
        return Acknowledgement.objects.none()
    found = Acknowledgement.objects.filter(Q(edition=edition, published_at=edition.published_at) | _read_with(edition))
    return found.exclude(Exists(found.filter(user=OuterRef("user"), pk__lt=OuterRef("pk"))))


def acknowledgements_on_record(editions: list[Edition]) -> QuerySet[Acknowledgement]:
    """All that were ever made of these editions, also before a withdrawal."""
    wanted = Q(edition__in=editions)
    for edition in editions:
        wanted |= _read_with(edition) if edition.published_at else Q()
    return Acknowledgement.objects.filter(wanted)


def editions_read_on(shelf: Shelf, day: date) -> list[Edition]:
    """Those whose briefing was about that day's text: all of its date, and one that it replaced during the day.

    Of late notices, those that held on the day.
    """
    if not (edition := shelf.in_force(day)):
        return []
    if shelf.notices_for:
        held = [e.rule_id for e in outline_of(edition) if e.content.local and e.content.local.applies_on(day)]
        return list(shelf.book.editions.filter(versions__rule__in=held))
    editions, zone = shelf.same_day(edition), ZoneInfo(shelf.book.time_zone)
    while (
        (at := editions[0].published_at) and at.astimezone(zone).date() == day and (before := shelf.before(editions[0]))
    ):
        editions[:0] = shelf.same_day(before)
    return editions


def is_briefed(shelf: Shelf, edition: Edition) -> bool:
    """False for an old edition that was brought in for the record."""
    return any(briefed == edition for briefed, _ in Syllabus(shelf).briefed)


def _read_with(edition: Edition) -> Q:
    covers = Q(receipt__covers_from__lte=edition.valid_from, edition__valid_from__gte=edition.valid_from)
    return covers & Q(edition__book=edition.book_id, at__gte=edition.published_at) & ~Q(edition=edition)
