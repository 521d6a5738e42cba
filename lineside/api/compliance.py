"""The compliance table."""

from datetime import date, datetime
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from lineside.api.days import Day
from lineside.api.paging import Page, Paging, page_of
from links.compliance.table import Answer, Line, compliance_table, require_audit
from rulebook.views.opening import readable_shelves, shelf_among

router = Router(tags=["Links"])


class WhichDay(Paging):
    on: Day | None = Field(None, description="By default today, in the book's time zone.")


class LinkOut(BaseModel):
    number: str | None = Field(description="Of the rule that meets the clause. Null: the clause does not apply.")
    address: str | None
    suspect_from: date | None
    confirmed_by: str | None = Field(description="Null: the command line.")
    confirmed_at: datetime
    reason: str
    removed_on: date | None = Field(description="Set if the link has been removed since that day.")


class ClauseOut(BaseModel):
    number: str
    address: str
    title: str
    status: Literal["met", "not_applicable", "suspect", "open"]
    links: list[LinkOut]


class Compliance(Page[ClauseOut]):
    on: date
    edition: str | None
    source_edition: str
    totals: dict[str, int]


@router.get("/books/{code}/compliance/{source}", response=Compliance)
def get_compliance(request: HttpRequest, code: str, source: str, which: Query[WhichDay]) -> dict[str, Any]:
    """How the book answers each clause of `source`. For auditors, authors and approvers."""
    require_audit(request.user)
    readable = readable_shelves(request.user)
    own, theirs = (shelf_among(readable, each, request) for each in (code, source))
    table = compliance_table(own, theirs, which.on, by=request.user)
    return page_of(request, table.lines, which, _clause, on=table.day.isoformat()) | {
        "on": table.day,
        "edition": table.edition and table.edition.label,
        "source_edition": table.source_edition.label,
        "totals": {status: count for status, _, count in table.counts},
    }


def _clause(line: Line) -> dict[str, Any]:
    facts = {"number": line.clause.content.number, "address": line.clause.address, "title": line.clause.content.title}
    return facts | {"status": line.status, "links": [_link(answer) for answer in line.answers]}


def _link(answer: Answer) -> dict[str, Any]:
    return {
        "number": answer.rule and answer.rule.content.number,
        "address": answer.rule and answer.rule.address,
        "suspect_from": answer.doubt and answer.doubt.since,
        "confirmed_by": answer.confirmation["by"] or None,
        "confirmed_at": answer.confirmed_at,
        "reason": answer.confirmation["reason"],
        "removed_on": answer.removed_on,
    }
