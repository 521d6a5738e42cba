"""One page of a briefing as evidence: signed while it is with the reader, and stored once it is acknowledged."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from django.core import signing
from django.utils.translation import gettext as _

from rulebook.briefings.owing import Line
from rulebook.briefings.wordings import Wording
from rulebook.digests import digest_of
from rulebook.models import Edition
from rulebook.models.briefings import KeptWording, Showing
from rulebook.models.permanence import Permanent
from rulebook.refusals import Refused

SALT = "lineside briefing"
BATCH = 900
LINES_CACHED = 500_000


class Heading(NamedTuple):
    """What a page says of an edition."""

    id: int
    label: str
    valid_from: str
    summary: str
    digest: str

    @classmethod
    def of(cls, edition: Edition) -> "Heading":
        return cls(edition.pk, edition.label, str(edition.valid_from), edition.summary, edition.digest)


class Item(NamedTuple):
    line: Line
    edition_id: int | None
    is_coming: bool  # on the day that it was shown


def news_among(items: Iterable[Item]) -> set[int]:
    """The subjects that change, as against rules in force that are only new to this person."""
    return {i.line.subject for i in items if i.line.old or i.is_coming or (i.line.new and i.line.new.content.local)}


@dataclass(frozen=True)
class Sheet:
    book_id: int
    headings: tuple[Heading, ...]
    items: tuple[Item, ...]

    @property
    def lines(self) -> list[Line]:
        return [item.line for item in self.items]

    @property
    def wordings(self) -> dict[str, Wording]:
        return {side.digest: side for line in self.lines for side in (line.old, line.new) if side}

    @property
    def digest(self) -> str:
        return digest_of([self.book_id, self.headings, self.rows({digest: digest for digest in self.wordings})])

    def by_edition(self) -> list["Sheet"]:
        parts = ((heading, (i for i in self.items if i.edition_id == heading.id)) for heading in self.headings)
        return [Sheet(self.book_id, (heading,), tuple(items)) for heading, items in parts]

    def rows(self, names: dict[str, Any]) -> list[list[Any]]:
        """As they are stored, each wording under the name that `names` gives its digest."""
        return [
            [
                *(line.subject, line.day.isoformat()),
                *(side and names[side.digest] for side in (line.old, line.new)),
                *(line.is_retraction, edition_id, is_coming),
            ]
            for line, edition_id, is_coming in self.items
        ]

    @classmethod
    def from_rows(cls, book_id: int, headings: list[Any], rows: list[Any], wordings: dict[Any, Wording]) -> "Sheet":
        items = (
            Item(Line(subject, date.fromisoformat(day), wordings.get(old), wordings.get(new), retracts), *rest)
            for subject, day, old, new, retracts, *rest in rows
        )
        return cls(book_id, tuple(Heading(*heading) for heading in headings), tuple(items))


@dataclass(frozen=True)
class Shown:
    """A sheet, and for whom and when it was made."""

    sheet: Sheet
    user_id: int
    roles: list[str]
    areas: list[str]
    at: datetime

    def signed(self) -> str:
        """It holds the very words, so it can be acknowledged days later, whatever has been withdrawn by then."""
        sheet, wordings = self.sheet, self.sheet.wordings
        rows = sheet.rows({digest: place for place, digest in enumerate(wordings)})
        facts = [self.user_id, self.roles, self.areas, self.at.isoformat(), sheet.book_id, sheet.headings, rows]
        return signing.Signer(salt=SALT).sign_object([*facts, [w.data for w in wordings.values()]], compress=True)

    @classmethod
    def from_signed(cls, signed: str) -> "Shown":
        try:
            user_id, roles, areas, at, book_id, headings, rows, texts = signing.Signer(salt=SALT).unsign_object(signed)
        except signing.BadSignature:
            raise Refused(_("Lineside cannot tell which text you were shown. Read the briefing again.")) from None
        sheet = Sheet.from_rows(book_id, headings, rows, dict(enumerate(map(Wording.from_data, texts))))
        return cls(sheet, user_id, roles, areas, datetime.fromisoformat(at))


def store_sheet(sheet: Sheet) -> tuple[Showing, list[Permanent]]:
    """Call it under the book's lock. Also returns the rows that are new, for the caller to seal."""
    digest = sheet.digest
    if showing := Showing.objects.filter(digest=digest).only("digest").first():
        return showing, []
    wordings = sheet.wordings
    ids: dict[str, int] = {}
    for batch in _batches(wordings):
        ids.update(KeptWording.objects.filter(digest__in=batch).values_list("digest", "pk"))
    missing = (KeptWording(book_id=sheet.book_id, digest=d, data=w.data) for d, w in wordings.items() if d not in ids)
    new = KeptWording.objects.bulk_create(missing, BATCH)
    ids.update((row.digest, row.pk) for row in new)
    showing = Showing.objects.create(
        book_id=sheet.book_id, digest=digest, editions=list(map(list, sheet.headings)), lines=sheet.rows(ids)
    )
    return showing, [*new, showing]


_sheets: dict[str, Sheet] = {}  # by digest, so never stale


def stored_sheets(digests: Collection[str]) -> dict[str, Sheet]:
    """In at most two queries, however many there are."""
    global _sheets
    found = {digest: sheet for digest in digests if (sheet := _sheets.get(digest))}
    if not (missing := set(digests) - found.keys()):
        return found
    showings = Showing.objects.filter(digest__in=missing) if len(missing) <= BATCH else Showing.objects.all()
    rows = [row for row in showings.values_list("digest", "book_id", "editions", "lines") if row[0] in missing]
    ids = {kept for *_, lines in rows for line in lines for kept in line[2:4] if kept}
    which = {"pk__in": ids} if len(ids) <= BATCH else {"book_id__in": {row[1] for row in rows}}
    texts = KeptWording.objects.filter(**which).values_list("pk", "data")
    wordings = {pk: Wording.from_data(data) for pk, data in texts if pk in ids}
    found |= {digest: Sheet.from_rows(book_id, headings, lines, wordings) for digest, book_id, headings, lines in rows}
    is_full = sum(len(sheet.items) for sheet in _sheets.values()) > LINES_CACHED
    _sheets = found.copy() if is_full else _sheets | found
    return found


def _batches(values: Iterable[str]) -> Iterable[list[str]]:
    listed = list(values)
    return (listed[start : start + BATCH] for start in range(0, len(listed), BATCH))
