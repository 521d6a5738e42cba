"""The search page, and the results under the box as someone types."""

from contextlib import suppress
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from rulebook import limits
from rulebook.content import fold
from rulebook.library import Shelf
from rulebook.reading import Reading, ReadingElsewhere
from rulebook.search.finding import rules_numbered, search
from rulebook.views.opening import NothingInForce, readable_shelves, reading_of, shelf_among, whole_number

HITS_A_PAGE = 10
HITS_UNDER_THE_BOX = 7


def readings_to_search(request: HttpRequest, readable: list[Shelf]) -> list[Reading]:
    """The book that `book` names, or else all that this person may read, as `on`, `edition` and `role` ask."""
    readings = []
    if code := request.GET.get("book"):
        with suppress(NothingInForce):
            readings.append(reading_of(request, shelf_among(readable, code, request), readable))
            for notices in (shelf for shelf in readable if shelf.notices_for == readings[0].book.pk):
                with suppress(Http404):
                    readings.append(reading_of(request, notices, readable))
    else:
        for shelf in readable:
            with suppress(Http404):
                readings.append(reading_of(request, shelf, readable))
    return [reading for reading in readings if reading.edition.is_published]


@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    readable = readable_shelves(request.user)
    typed, readings = request.GET.get("q", ""), readings_to_search(request, readable)
    if "page" not in request.GET and len(numbered := rules_numbered(readings, typed)) == 1:
        return redirect(numbered[0].url)
    page = min(whole_number(request.GET.get("page")) or 1, limits.RULES_IN_BOOK // HITS_A_PAGE)
    context = _results(readings, typed, (page - 1) * HITS_A_PAGE, HITS_A_PAGE)
    results = context["results"]
    context |= {
        "books": [s.book.code for s in readable if s.editions and not s.notices_for and not s.book.is_retired()],
        "book_asked_for": request.GET.get("book", "").lower(),
        "roles": sorted({name for reading in readings for name in reading.roles.values()}, key=fold),
        "is_search_page": True,
        "previous_page": page - 1,
        "next_page": page + 1 if results.is_more or results.total > page * HITS_A_PAGE else None,
    }
    return render(request, "rulebook/search/page.html", context)


@require_safe
def search_as_you_type(request: HttpRequest) -> HttpResponse:
    readings = readings_to_search(request, readable_shelves(request.user))
    context = _results(readings, request.GET.get("q", ""), 0, HITS_UNDER_THE_BOX)
    return render(request, "rulebook/search/under_the_box.html", context)


def _results(readings: list[Reading], typed: str, start: int, count: int) -> dict[str, Any]:
    return {
        "typed": typed.strip(),
        "readings": readings,
        "not_current": [reading for reading in readings if reading.standing != "in_force" or reading.pin.get("on")],
        "role_names": list(dict.fromkeys(name for reading in readings for name in reading.role_names)),
        "results": search(readings, typed, start=start, count=count),
        "elsewhere": search(others, typed, count=count)
        if (others := ReadingElsewhere.beside(readings)) and not start
        else None,
    }
