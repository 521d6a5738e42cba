"""Which briefings a person has to acknowledge.

Everyone acknowledges every edition, except one that had been replaced before they joined or before it was published.
"""

from copy import copy
from dataclasses import dataclass
from datetime import datetime, time
from urllib.parse import quote
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse

from rulebook.access import Actor
from rulebook.library import Shelf, Standing, shelves
from rulebook.models import Edition
from rulebook.models.briefings import Acknowledgement


@dataclass(frozen=True)
class Briefing:
    edition: Edition
    standing: Standing
    is_due: bool
    acknowledged_at: datetime | None

    @property
    def is_outstanding(self) -> bool:
        return self.is_due and not self.acknowledged_at

    @property
    def url(self) -> str:
        return briefing_url(self.edition)


def briefing_url(edition: Edition, page: str = "briefing") -> str:
    return f"{reverse(page, args=[edition.book.code])}?edition={quote(edition.label, safe='')}"


def published_editions(shelf: Shelf) -> list[Edition]:
    """Copies that know their book, since the shelf's own are shared between requests."""
    editions = [copy(edition) for edition in shelf.editions]
    for edition in editions:
        edition.book = shelf.book
    return editions


def briefings_for(user: Actor) -> list[Briefing]:
    """One for each published edition, the latest date first."""
    if not isinstance(user, User):
        return []
    rows = Acknowledgement.objects.filter(user=user).values_list("edition_id", "published_at", "at")
    acknowledged = {(edition_id, published_at): at for edition_id, published_at, at in rows}
    briefings = [
        Briefing(
            edition,
            shelf.standing(edition),
            _is_due(shelf, edition, user.date_joined),
            acknowledged.get((edition.pk, edition.published_at)),  # type: ignore[arg-type]
        )
        for shelf in shelves()
        for edition in published_editions(shelf)
    ]
    return sorted(briefings, key=lambda one: (one.edition.valid_from, one.edition.sequence), reverse=True)


def outstanding_for(user: Actor) -> list[Briefing]:
    """In the order in which to read them."""
    return [briefing for briefing in reversed(briefings_for(user)) if briefing.is_outstanding]


def acknowledgements_of(edition: Edition) -> QuerySet[Acknowledgement]:
    """Those of the edition as it is published now, and none from before a withdrawal."""
    found = Acknowledgement.objects.filter(edition=edition)
    return found.filter(published_at=edition.published_at) if edition.published_at else found.none()


def people_due(shelf: Shelf, edition: Edition) -> QuerySet[User]:
    people = User.objects.filter(is_active=True)
    if not (replaced := _replaced_at(shelf, edition)):
        return people
    return people.filter(date_joined__lt=replaced) if is_briefed(shelf, edition) else people.none()


def people_outstanding(shelf: Shelf, edition: Edition) -> QuerySet[User]:
    return people_due(shelf, edition).filter(~Exists(acknowledgements_of(edition).filter(user=OuterRef("pk"))))


def is_briefed(shelf: Shelf, edition: Edition) -> bool:
    """False for an old edition that was brought in for the record."""
    return _is_due(shelf, edition, None)


def _is_due(shelf: Shelf, edition: Edition, joined: datetime | None) -> bool:
    replaced = _replaced_at(shelf, edition)
    return not replaced or all(moment < replaced for moment in (edition.published_at, joined) if moment)


def _replaced_at(shelf: Shelf, edition: Edition) -> datetime | None:
    """A correction with the same date does not count: its briefing leaves out what this edition changed."""
    days = (later.valid_from for later in shelf.editions[edition.sequence :] if later.valid_from != edition.valid_from)
    day = next(days, None)
    return datetime.combine(day, time.min, ZoneInfo(shelf.book.time_zone)) if day else None
