"""How every page begins: fetch the book or the draft, and check that this person may see it."""

from collections.abc import Callable
from datetime import date
from typing import Any, cast

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from rulebook.access import Actor, Row, in_open_books, may, open_shelves, require
from rulebook.content import EVERYONE, fold
from rulebook.dates import parse_date
from rulebook.library import Shelf, shelves
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.reading import Reading, local_instructions
from rulebook.rights.templates import page_is_about
from rulebook.roles import find_role, own_areas, own_role_ids

View = Callable[..., HttpResponse]


class NothingInForce(Http404):
    def __init__(self, shelf: Shelf, day: date) -> None:
        super().__init__(_("No edition of %(book)s is in force on %(day)s.") % {"book": shelf.book, "day": day})
        self.shelf = shelf


def readable_shelves(by: Actor) -> list[Shelf]:
    every, signed_in = open_shelves(by, shelves()), by is None or by.is_authenticated
    drafts = [shelf for shelf in every if not (shelf.editions and (signed_in or shelf.book.is_public))]
    closed = {shelf.book.pk for shelf in drafts}
    if drafts and may(by, "rulebook.see_drafts"):
        closed -= {shelf.book.pk for shelf in open_shelves(by, every, "rulebook.see_drafts")}
    return [shelf for shelf in every if shelf.book.pk not in closed]


def open_shelf(request: HttpRequest, code: str) -> Shelf:
    return shelf_among(readable_shelves(request.user), code, request)


def open_reading(request: HttpRequest, code: str) -> Reading:
    """The book as the address asks for it: `on` or `edition`, and `role`."""
    readable = readable_shelves(request.user)
    return reading_of(request, shelf_among(readable, code, request), readable)


def reading_of(request: HttpRequest, shelf: Shelf, readable: list[Shelf], edition: Edition | None = None) -> Reading:
    day, pin = shelf.book.today(), {}
    if edition is None and (label := request.GET.get("edition")):
        edition = open_edition(request, shelf, label)
    if edition:
        pin = {"edition": edition.label}
        if shelf.standing(edition) != "in_force":
            day = edition.valid_from or day
    else:
        if (typed := request.GET.get("on")) and parse_date(typed) != day:
            day = parse_date(typed)
            pin = {"on": day.isoformat()}
        if not (in_force := shelf.in_force(day)):
            raise NothingInForce(shelf, day)
        edition = in_force
    reading = Reading(shelf, edition, day, pin=pin, other_shelves=tuple(s for s in readable if s.book != shelf.book))
    chosen = chosen_role_ids(request)
    # Someone whose role this book does not know is shown all of it, not just the rules for everyone.
    reading.role_ids = chosen if any(role_id in reading.roles for role_id in chosen) else ()
    if local_instructions(reading.outline) or any(s.has_local_instructions for s in reading.other_shelves):
        reading.areas = own_areas(request.user)
    return reading


def open_edition(request: HttpRequest, shelf: Shelf, label: str) -> Edition:
    """To someone who may not see drafts, a draft is as absent as a label that was never used."""
    if published := shelf.labelled(label):
        return published
    for draft in (
        shelf.book.editions.filter(sequence=None) if may(request.user, "rulebook.see_drafts", shelf.book) else ()
    ):
        if fold(draft.label) == fold(label):
            return draft
    raise Http404(_("%(book)s has no such edition.") % {"book": shelf.book})


def open_entry(reading: Reading, address: str) -> Entry:
    if entry := reading.outline.find(address):
        return entry
    raise Http404(_("%(edition)s has no rule %(number)s.") % {"edition": reading.edition, "number": address[:80]})


def open_draft(request: HttpRequest, edition_id: int, permission: str = "rulebook.see_drafts") -> Edition:
    """For the pages of authors and approvers. It may have been published since."""
    return open_for_editors(request, Edition.objects.select_related("book"), edition_id, permission)


def open_for_editors(
    request: HttpRequest, rows: QuerySet[Row], pk: int, permission: str = "rulebook.see_drafts"
) -> Row:
    """A row that has a `book`. To someone who may not see that book's drafts, it is as absent as any other."""
    require(request.user, permission)
    row: Any = get_object_or_404(in_open_books(request.user, rows, permission="rulebook.see_drafts"), pk=pk)
    require(request.user, permission, row.book)
    page_is_about(request, book=row.book)
    return cast(Row, row)


def chosen_role_ids(request: HttpRequest) -> tuple[int, ...]:
    """`role` is a name, "all" or "mine", and is remembered until sign-out. The default is the reader's own roles."""
    if name := request.GET.get("role"):
        chosen = None if name == "mine" else [] if fold(name) in EVERYONE else [find_role(name).pk]
        if request.session.get("roles") != chosen:
            request.session["roles"] = chosen
    remembered = request.session.get("roles")
    return own_role_ids(request.user) if remembered is None else tuple(remembered)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def whole_number(typed: str | None) -> int | None:
    """An id from a form or an address, or nothing if it cannot be one."""
    return int(typed) if typed and typed.isascii() and typed.isdigit() and len(typed) < 19 else None


def shelf_among(readable: list[Shelf], code: str, request: HttpRequest) -> Shelf:
    for shelf in readable:
        if fold(shelf.book.code) == fold(code):
            page_is_about(request, book=shelf.book)
            return shelf
    if not request.user.is_authenticated:  # the same answer for a private book as for none
        raise PermissionDenied
    raise Http404(_("There is no such book."))
