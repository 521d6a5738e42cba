"""The search page, and the results under the box as someone types."""

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rulebook import limits
from rulebook.content import fold
from rulebook.library import Shelf
from rulebook.reading import Reading, ReadingElsewhere
from rulebook.search.finding import rules_numbered, search
from rulebook.search.hits import list_items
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
    context = _results(request, readings, (page - 1) * HITS_A_PAGE, HITS_A_PAGE)
    results = context["results"]
    context |= {
        "books": [s.book.code for s in readable if s.editions and not s.notices_for and not s.book.is_retired()],
        "book_asked_for": request.GET.get("book", "").lower(),
        "roles": sorted({name for reading in readings for name in reading.roles.values()}, key=fold),
        "is_search_page": True,
        "role_names": list(dict.fromkeys(name for reading in readings for name in reading.role_names)),
        "edition_asked_for": request.GET.get("edition", "")[:200],
        "day_asked_for": readings[0].pin.get("on", "") if readings else "",
        "previous_page": page > 1 and _address(request, page=page - 1),
        "next_page": (results.is_more or results.total > page * HITS_A_PAGE) and _address(request, page=page + 1),
    }
    return render(request, "rulebook/search/page.html", context)


@require_safe
def search_as_you_type(request: HttpRequest) -> HttpResponse:
    readings = readings_to_search(request, readable_shelves(request.user))
    context = _results(request, readings, 0, HITS_UNDER_THE_BOX)
    return render(request, "rulebook/search/under_the_box.html", context)


def _results(request: HttpRequest, readings: list[Reading], start: int, count: int) -> dict[str, Any]:
    """More is worked out here than is usual, since the templates took longer than the search."""
    typed, others = request.GET.get("q", ""), ReadingElsewhere.beside(readings)
    results = search(readings, typed, start=start, count=count)
    elsewhere = search(others, typed, count=count).hits if others and not start else []
    return {
        "typed": typed.strip(),
        "readings": readings,
        "not_current": [reading for reading in readings if reading.standing != "in_force" or reading.pin.get("on")],
        "results": results,
        "hits": list_items(results.hits),
        "nearest": list_items([] if elsewhere else results.nearest),
        "elsewhere": list_items(elsewhere),
        "for_all_roles": results.for_other_roles and _address(request, role="all", page=1),
        "searched": " · ".join(map(_described, readings)),
    }


def _address(request: HttpRequest, **changes: object) -> str:
    return f"/search/?{urlencode(request.GET.dict() | changes)}"


def _described(reading: Reading) -> str:
    words = _("%(book)s, edition %(label)s") % {"book": reading.book.code, "label": reading.edition.label}
    words += f" ({', '.join(names)})" if (names := reading.role_names) else ""
    return f"{words}: {reading.book.caution}" if reading.book.caution else words
