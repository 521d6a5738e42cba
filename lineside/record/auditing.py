"""What stood on the record on one day."""

from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.db.models.functions import TruncDate

from rulebook.access import Actor, open_shelves, overseen, require
from rulebook.briefings.due import acknowledgements_on_record, editions_read_on
from rulebook.files.spreadsheet_text import write_csv
from rulebook.library import Shelf, shelves
from rulebook.models import Edition
from rulebook.models.briefings import Acknowledgement
from rulebook.search.names import named


@dataclass(frozen=True)
class BookOnDay:
    """Days are those of the book's time zone."""

    shelf: Shelf
    day: date
    edition: Edition | None
    by: Actor = None  # who is looking

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.shelf.book.time_zone)

    @property
    def published_on(self) -> date | None:
        return self._day_of(self.edition.published_at) if self.edition else None

    @property
    def shown_earlier_that_day(self) -> list[Edition]:
        """An edition that is published on the day itself takes over only at that moment."""
        earlier, edition = [], self.edition
        while edition and self._day_of(edition.published_at) == self.day:
            if edition := self.shelf.before(edition):
                earlier.append(edition)
        return earlier

    def acknowledgements(self, person: str = "") -> QuerySet[Acknowledgement]:
        """Those made by the end of the day, of any edition that readers had on that day."""
        if not self.edition:
            return Acknowledgement.objects.none()
        found = overseen(self.by, acknowledgements_on_record(editions_read_on(self.shelf, self.day)), "user")
        found = found.alias(day=TruncDate("at", tzinfo=self.zone)).filter(day__lte=self.day)
        found = found.filter(named(person, "user__username", "user__first_name", "user__last_name"))
        return found.select_related("user", "edition").order_by("user__username", "pk")

    def _day_of(self, moment: datetime | None) -> date | None:
        return moment.astimezone(self.zone).date() if moment else None


def books_on(day: date, *, by: Actor) -> list[BookOnDay]:
    require(by, "rulebook.audit")
    return [BookOnDay(shelf, day, shelf.in_force(day), by) for shelf in open_shelves(by, shelves()) if shelf.editions]


def acknowledgements_csv(books: list[BookOnDay], person: str = "") -> str:
    rows = [
        (
            *(book.shelf.book.code, each.edition, each.user.username, each.user.get_full_name()),
            *(", ".join(each.roles), ", ".join(each.areas), each.at.astimezone(book.zone).isoformat(" ", "seconds")),
        )
        for book in books
        for each in book.acknowledgements(person)
    ]
    return write_csv([("book", "edition", "user", "name", "roles", "areas", "acknowledged_at"), *rows])
