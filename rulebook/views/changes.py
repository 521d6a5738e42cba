"""A book's editions, and what changed between them."""

from itertools import groupby
from typing import TypeVar
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from rulebook.access import may
from rulebook.comparison import compare_outlines
from rulebook.editions import changes_in, outline_of
from rulebook.models import EditionEvent
from rulebook.presenting import show_changes
from rulebook.reading import Reading
from rulebook.views.opening import (
    NothingInForce,
    open_edition,
    open_reading,
    open_shelf,
    readable_shelves,
    reading_of,
)
from rulebook.views.reading import book_page

CHANGES_A_PAGE = 200
Listed = TypeVar("Listed")


def page_of_changes(request: HttpRequest, changes: list[Listed]) -> Page[Listed]:
    return Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page"))


@book_page
def changes(request: HttpRequest, reading: Reading) -> HttpResponse:
    """With those of earlier editions of the same date, which are as new to a reader as the correction itself."""
    editions = reading.shelf.same_day(reading.edition)[::-1] if reading.edition.is_published else [reading.edition]
    every = [(edition, change) for edition in editions for change in changes_in(edition)]
    page = page_of_changes(request, [pair for pair in every if pair[1].touches(reading.role_ids)])
    context = {
        "reading": reading,
        "tab": "changes",
        "previous": reading.shelf.before(reading.edition),
        "page": page,
        "groups": [
            (edition, show_changes(reading, (change for _, change in pairs)))
            for edition, pairs in groupby(page, key=lambda pair: pair[0])
        ],
        "hidden": len(every) - page.paginator.count,
    }
    return render(request, "rulebook/reading/changes.html", context)


@require_safe
def editions(request: HttpRequest, code: str) -> HttpResponse:
    shelf = open_shelf(request, code)
    try:
        reading = open_reading(request, code)
    except NothingInForce:
        reading = None
    published = shelf.book.editions.filter(state="published").select_related("approved_by", "published_by")
    events = EditionEvent.objects.filter(edition__book=shelf.book, action="published")
    notes = dict(events.values_list("edition_id", "note"))
    context = {
        "reading": reading,
        "shelf": shelf,
        "tab": "editions",
        "editions": [(e, shelf.standing(e), notes.get(e.pk)) for e in published.order_by("-sequence")],
        "drafts": shelf.book.editions.filter(sequence=None)
        if may(request.user, "rulebook.see_drafts", shelf.book)
        else [],
    }
    return render(request, "rulebook/reading/editions.html", context)


@require_safe
def compare(request: HttpRequest, code: str) -> HttpResponse:
    shelf = open_shelf(request, code)
    new = open_edition(request, shelf, request.GET["new"]) if request.GET.get("new") else shelf.latest()
    if new is None:
        raise NothingInForce(shelf, shelf.book.today())
    old = open_edition(request, shelf, request.GET["old"]) if request.GET.get("old") else shelf.before(new) or new
    reading = reading_of(request, shelf, readable_shelves(request.user), new)
    every = compare_outlines(outline_of(old), reading.outline)
    found = [change for change in every if change.touches(reading.role_ids)]
    page, side_by_side = page_of_changes(request, found), request.GET.get("layout") == "sides"
    drafts = shelf.book.editions.filter(sequence=None) if may(request.user, "rulebook.see_drafts", shelf.book) else []
    context = {
        "reading": reading,
        "tab": "compare",
        "old": old,
        "pair": urlencode({"old": old.label, "new": new.label}),
        "formats": [("pdf", "PDF"), ("docx", "Word"), ("markdown", "Markdown"), ("json", "JSON")],
        "choices": [*shelf.editions, *drafts],
        "hidden": len(every) - len(found),
        "side_by_side": side_by_side,
        "page": page,
        "changes": show_changes(reading, page, side_by_side=side_by_side),
    }
    return render(request, "rulebook/reading/compare.html", context)
