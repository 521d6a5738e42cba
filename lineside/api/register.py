"""Form definitions, issuing, and the register."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Header, Query, Router

from forms.catalogue import Version, find_form, list_forms
from forms.counters import posts_to_ask
from forms.events import end_form, record_read_back
from forms.issuing import issue_form
from forms.models import Post
from forms.paper.pdfs import issued_pdf
from forms.register import find_issued, holding_of, search_register, with_holdings
from lineside.api import form_schemas as schemas
from lineside.api.authentication import TOKEN_OPTIONAL
from lineside.api.books import Json
from lineside.api.days import Day
from lineside.api.paging import Page, Paging, page_of
from rulebook.access import require_account

PDF: Json = {"responses": {200: {"content": {"application/pdf": {}}}}}
KEY: Any = Header(
    ...,
    alias="Idempotency-Key",
    pattern="^[!-~]{1,100}$",
    description="Make up a new one, such as a UUID, for each form, and send the same one again after a time-out.",
)

router = Router(tags=["Forms"])


@router.get("/forms", response=Page[schemas.FormOut], openapi_extra=TOKEN_OPTIONAL)
def list_definitions(request: HttpRequest, paging: Query[Paging], on: Day | None = None) -> Json:
    """Without a token, only where some book is public."""
    return page_of(request, list_forms(on, by=request.user), paging, Version.as_json)


@router.get("/forms/{code}", response=schemas.FormOut, openapi_extra=TOKEN_OPTIONAL)
def get_definition(request: HttpRequest, code: str, on: Day | None = None) -> Json:
    return find_form(code, on, by=request.user).as_json()


@router.get("/posts", response=Page[schemas.PostOut])
def list_posts(request: HttpRequest, paging: Query[Paging]) -> Json:
    require_account(request.user)
    asked = posts_to_ask()
    return page_of(
        request, Post.objects.all(), paging, lambda post: vars(post) | {"asks_last_number": post.code in asked}
    )


@router.get("/trains/{path:train}", response=schemas.TrainOut)
def get_train(request: HttpRequest, train: str) -> Json:
    """What its driver holds, whichever post issued it. What stops the train comes first."""
    require_account(request.user)
    holding = holding_of(train)
    return {
        "train": train,
        "stopped": holding.is_stopped,
        "orders": [each.order.as_json() for each in holding.standings],
    }


@router.get("/register", response=Page[schemas.EntryOut])
def list_entries(request: HttpRequest, which: Query[schemas.WhichEntries]) -> Json:
    """Newest first."""
    found = search_register(by=request.user, **which.model_dump(exclude={"limit", "offset"}, exclude_none=True))
    page = page_of(request, found, which, lambda each: each)
    return page | {"items": [each.as_json() for each in with_holdings(page["items"])]}


@router.post("/register", response={201: schemas.IssuedOut})
def issue(request: HttpRequest, sent: schemas.Issuing, key: str = KEY) -> Json:
    """Takes the post's next number. The same key with the same content answers with the first form and issues none."""
    issued = issue_form(
        sent.form,
        sent.values,
        post=sent.post,
        by=request.user,
        key=key,
        at_standstill=sent.at_standstill,
        ends=sent.ends,
    )
    return get_entry(request, issued.pk) | {"warnings": issued.warnings}


@router.get("/register/{int:entry_id}", response=schemas.EntryOut)
def get_entry(request: HttpRequest, entry_id: int) -> Json:
    return find_issued(entry_id, by=request.user).as_json()


@router.get("/register/{int:entry_id}/pdf", openapi_extra=PDF)
def get_pdf(request: HttpRequest, entry_id: int) -> HttpResponse:
    return HttpResponse(issued_pdf(find_issued(entry_id, by=request.user)), content_type="application/pdf")


@router.post("/register/{int:entry_id}/read-back", response=schemas.EntryOut)
def read_back(request: HttpRequest, entry_id: int, sent: schemas.ReadingBack) -> Json:
    record_read_back(find_issued(entry_id, by=request.user), by=request.user, **sent.model_dump())
    return get_entry(request, entry_id)


@router.post("/register/{int:entry_id}/end", response=schemas.EntryOut)
def end(request: HttpRequest, entry_id: int, sent: schemas.Ending) -> Json:
    """An Operational Instruction is revoked by issuing an instruction 4, not here."""
    end_form(find_issued(entry_id, by=request.user), sent.status, by=request.user, reason=sent.reason)
    return get_entry(request, entry_id)
