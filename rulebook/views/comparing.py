"""A comparison of two editions as a file, and as the formal amendment notice."""

from dataclasses import replace
from io import BytesIO
from urllib.parse import urlencode

from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from rulebook.exporting.comparisons import comparison_as
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.notices.editions import notice_of
from rulebook.notices.html import notice_html
from rulebook.reading import Reading
from rulebook.views.opening import NothingInForce, open_edition, open_shelf, readable_shelves, reading_of

MOST_ITEMS_SHOWN = 1000
SUFFIXES = {"markdown": "md", "notice": "md"}


@require_safe
def comparison_download(request: HttpRequest, code: str) -> HttpResponseBase:
    """For the same roles as the page that offers it."""
    old, reading = _open_pair(request, open_shelf(request, code))
    format, new = request.GET.get("format", ""), reading.edition
    if format == "pdf":
        return redirect(_pdf_url("changes", old, new, reading.role_names))
    file = comparison_as(format, old, new, () if format == "notice" else reading.role_ids)
    words = [new.book.code, "notice" if format == "notice" else "changes", old.label, "to", new.label]
    name = f"{slugify(' '.join(words).replace('.', '-'))}.{SUFFIXES.get(format, format)}"
    return FileResponse(BytesIO(file.encode() if isinstance(file, str) else file), as_attachment=True, filename=name)


@require_safe
def notice(request: HttpRequest, code: str) -> HttpResponse:
    old, reading = _open_pair(request, open_shelf(request, code))
    whole = notice_of(old, reading.edition)
    shown = replace(whole, items=whole.items[:MOST_ITEMS_SHOWN])
    context = {
        "reading": reading,
        "tab": "compare",
        "notice": mark_safe(notice_html(shown, reading.image_url, reading.book.language)),
        "is_cut": len(whole.items) > MOST_ITEMS_SHOWN,
        "pair": urlencode({"old": old.label, "new": reading.edition.label}),
        "pdf_url": _pdf_url("notice", old, reading.edition, []),
    }
    return render(request, "rulebook/comparing/notice.html", context)


def _open_pair(request: HttpRequest, shelf: Shelf) -> tuple[Edition, Reading]:
    """By default the latest edition, and the one that it amends."""
    new = open_edition(request, shelf, request.GET["new"]) if request.GET.get("new") else shelf.latest()
    if new is None:
        raise NothingInForce(shelf, shelf.book.today())
    old = open_edition(request, shelf, request.GET["old"]) if request.GET.get("old") else shelf.before(new) or new
    return old, reading_of(request, shelf, readable_shelves(request.user), new)


def _pdf_url(document: str, old: Edition, new: Edition, roles: list[str]) -> str:
    query = urlencode({"document": document, "edition": new.label, "old": old.label, "role": roles}, doseq=True)
    return f"{reverse('print_pdf', args=[new.book.code])}?{query}"
