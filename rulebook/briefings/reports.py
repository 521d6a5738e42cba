"""Who has acknowledged an edition and who has not, counted by the database."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery

from rulebook.briefings.due import acknowledgements_of, people_due
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.staff.listing import names_by_person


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


def people_briefed(shelf: Shelf, edition: Edition) -> QuerySet[User]:
    """Those who have to acknowledge it, with `acknowledged_at`."""
    when = acknowledgements_of(edition).filter(user=OuterRef("pk")).values("at")
    return people_due(shelf, edition).annotate(acknowledged_at=Subquery(when))


def tally(people: QuerySet[User], edition: Edition) -> Tally:
    counts = people.values("pk").aggregate(people=Count("pk"), acknowledged=_acknowledged(edition))
    return Tally(None, "", **counts)


def tallies_by(what: str, people: QuerySet[User], edition: Edition) -> list[Tally]:
    """`what` is "roles" or "areas". Someone with two counts under both."""
    rows = people.values_list(f"staff__{what}", f"staff__{what}__name").annotate(Count("pk"), n=_acknowledged(edition))
    tallies = [Tally(pk, name or "", count, acknowledged) for pk, name, count, acknowledged in rows]
    return sorted(tallies, key=lambda one: (one.id is None, one.name.casefold()))


def report_rows(people: QuerySet[User], edition: Edition) -> Iterator[tuple[object, ...]]:
    roles, areas, zone = names_by_person("roles"), names_by_person("areas"), ZoneInfo(edition.book.time_zone)
    yield "book", "edition", "username", "name", "email", "roles", "areas", "status", "acknowledged_at"
    columns = ("pk", "username", "first_name", "last_name", "email", "acknowledged_at")
    at: datetime | None
    for pk, username, first, last, email, at in people.order_by("username").values_list(*columns):
        status = ("acknowledged", at.astimezone(zone).isoformat(timespec="seconds")) if at else ("outstanding", "")
        person = (username, f"{first} {last}".strip(), email, "; ".join(roles[pk]), "; ".join(areas[pk]))
        yield edition.book.code, edition.label, *person, *status


def _acknowledged(edition: Edition) -> Count:
    return Count("pk", filter=Q(Exists(acknowledgements_of(edition).filter(user=OuterRef("pk")))))
