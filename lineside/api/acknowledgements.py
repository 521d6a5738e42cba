"""The caller's briefings, acknowledging one, and who has."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from lineside.api.book_schemas import EditionOut
from lineside.api.books import Json, edition_json
from lineside.api.paging import Page, Paging, page_of
from rulebook.access import require, require_account
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import Briefing, acknowledgements_of, briefings_for
from rulebook.library import shelves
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


class AcknowledgementOut(BaseModel):
    user: str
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


@router.post("/books/{code}/acknowledgements", response=AcknowledgementOut)
def acknowledge(request: HttpRequest, code: str, sent: Acknowledging) -> Json:
    """Records that the token's owner has read the briefing. Sending it again changes nothing."""
    user = require_account(request.user)
    edition = open_edition(request, open_shelf(request, code), sent.edition)
    return _acknowledgement(acknowledge_edition(edition, by=user, seen_digest=sent.digest))


@router.get("/books/{code}/acknowledgements", response=Page[AcknowledgementOut])
def list_acknowledgements(request: HttpRequest, code: str, which: Query[WhichEdition]) -> Json:
    """Oldest first. For managers, approvers and administrators."""
    require(request.user, "rulebook.audit")
    edition = open_reading(request, code).edition
    found = acknowledgements_of(edition).select_related("user").order_by("pk")
    return page_of(request, found, which, _acknowledgement, edition=edition.label)


def _acknowledgement(acknowledgement: Any) -> Json:
    return vars(acknowledgement) | {"user": acknowledgement.user.get_username()}
