"""The caller's briefings, acknowledging one, and who has."""

from dataclasses import asdict
from datetime import date, datetime
from typing import Any

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from lineside.api.book_schemas import EditionOut
from lineside.api.books import Json, edition_json
from lineside.api.paging import Page, Paging, page_of
from rulebook.access import overseen, require, require_account
from rulebook.briefings.acknowledging import acknowledge_edition, acknowledge_shown, shown_to
from rulebook.briefings.due import Briefing, acknowledgements_of, briefings_for
from rulebook.briefings.positions import Roll
from rulebook.briefings.wordings import Wording
from rulebook.library import shelves
from rulebook.views.briefings import open_briefed_shelf
from rulebook.views.opening import open_edition, open_reading, open_shelf

router = Router(tags=["Acknowledgements"])


class BriefingOut(BaseModel):
    edition: EditionOut
    url: str = Field(description="The path of the briefing's page.")
    outstanding: bool
    acknowledged_at: datetime | None


class WhichEdition(Paging):
    edition: str | None = Field(None, max_length=60, description="An edition's label. The default is the one in force.")


class Acknowledging(BaseModel, extra="forbid"):
    edition: str = Field(min_length=1, max_length=60)
    digest: str = Field(pattern="^[0-9a-f]{64}$", description="Of the edition that the person was shown.")


class LineOut(BaseModel):
    edition: str | None
    day: date = Field(description="From which `new` holds.")
    is_withdrawal: bool
    old: dict[str, Any] | None = Field(description="What the person last acknowledged.")
    new: dict[str, Any] | None = Field(description="A rule, or with `steps` the order of a procedure's steps.")


class SheetOut(BaseModel):
    lines: list[LineOut]
    remaining: int = Field(description="Lines that follow once these are acknowledged.")
    shown: str | None = Field(description="To send back once the person has read these lines.")


class HavingShown(BaseModel, extra="forbid"):
    shown: str


class AcknowledgementOut(BaseModel):
    user: str
    edition: str = Field(description="The last edition that it completed, and whose digest this is.")
    at: datetime
    digest: str
    roles: list[str] = Field(description="The person's, at the time.")
    areas: list[str]


@router.get("/briefings", response=Page[BriefingOut])
def list_briefings(request: HttpRequest, paging: Query[Paging]) -> Json:
    """The caller's own: one for each published edition, the latest first."""
    briefings, by_book = briefings_for(require_account(request.user)), {shelf.book: shelf for shelf in shelves()}

    def as_json(briefing: Briefing) -> Json:
        edition = edition_json(by_book[briefing.edition.book], briefing.edition)
        return vars(briefing) | {"edition": edition, "url": briefing.url, "outstanding": briefing.is_outstanding}

    return page_of(request, briefings, paging, as_json)


@router.get("/books/{code}/briefing", response=SheetOut)
def get_briefing(request: HttpRequest, code: str) -> Json:
    """The next page of all that the caller owes of this book."""
    user, shelf = require_account(request.user), open_briefed_shelf(request, code)
    roll = Roll.of(user, [shelf])
    position = roll.position(user.pk, shelf.book.pk)
    if not (sheet := next(position.sheets(), None)):
        return {"lines": [], "remaining": 0, "shown": None}
    labels = {heading.id: heading.label for heading in sheet.headings}
    lines = [
        {
            "edition": labels.get(edition_id or 0),
            "day": line.day,
            "is_withdrawal": line.is_retraction,
            "old": _wording(line.old),
            "new": _wording(line.new),
        }
        for line, edition_id, _ in sheet.items
    ]
    shown = shown_to(roll.people[user.pk], sheet).signed()
    return {"lines": lines, "remaining": len(position.items) - len(lines), "shown": shown}


@router.post("/books/{code}/briefing", response=SheetOut)
def acknowledge_briefing(request: HttpRequest, code: str, sent: HavingShown) -> Json:
    """Records that the token's owner has read exactly those lines, and gives the next page."""
    acknowledge_shown(open_briefed_shelf(request, code).book, sent.shown, by=request.user)
    return get_briefing(request, code)


@router.post("/books/{code}/acknowledgements", response=AcknowledgementOut)
def acknowledge(request: HttpRequest, code: str, sent: Acknowledging) -> Json:
    """Records that the token's owner has read what this edition holds for their roles and areas as they are now."""
    user = require_account(request.user)
    edition = open_edition(request, open_shelf(request, code), sent.edition)
    return _acknowledgement(acknowledge_edition(edition, by=user, seen_digest=sent.digest))


@router.get("/books/{code}/acknowledgements", response=Page[AcknowledgementOut])
def list_acknowledgements(request: HttpRequest, code: str, which: Query[WhichEdition]) -> Json:
    """Oldest first. For managers, approvers and administrators, as far as their areas reach."""
    require(request.user, "rulebook.audit")
    edition = open_reading(request, code).edition
    found = (
        overseen(request.user, acknowledgements_of(edition), "user").select_related("user", "edition").order_by("pk")
    )
    return page_of(request, found, which, _acknowledgement, edition=edition.label)


def _acknowledgement(acknowledgement: Any) -> Json:
    names = {"user": acknowledgement.user.get_username(), "edition": acknowledgement.edition.label}
    return vars(acknowledgement) | names


def _wording(wording: Wording | None) -> Json | None:
    if not wording:
        return None
    content = wording.content
    steps = [{"number": step.number, "roles": step.roles, "begins": step.gist} for step in wording.steps]
    facts = {"local": content.local and content.local.as_json(), "under": wording.heading}
    return asdict(content) | facts | ({"steps": steps} if wording.is_order else {})
