"""The page of downloads, and the downloads."""

from io import BytesIO

from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from rulebook.chapters import contents_of
from rulebook.content import EVERYONE, fold
from rulebook.dates import parse_date
from rulebook.editions import changes_in
from rulebook.exporting.downloads import file_name, order_download
from rulebook.models.jobs import Job
from rulebook.printing.orders import COMPARING, IN_A_BINDER, Order, order_pdf
from rulebook.printing.rules import reading_for
from rulebook.reading import Reading
from rulebook.roles import find_role, own_role_ids
from rulebook.views.opening import NothingInForce, open_edition, open_entry, open_shelf
from rulebook.views.reading import book_page


@book_page
def print_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    sequence = reading.edition.sequence
    earlier = reading.shelf.editions[: sequence - 1] if sequence else reading.shelf.editions
    parts = [entry for entry in contents_of(reading.outline) if not entry.content.deleted]
    context = {"reading": reading, "tab": "print", "earlier": earlier[::-1], "parts": parts}
    context["has_changes"] = bool(earlier or changes_in(reading.edition))  # a first edition may be imported with notes
    return render(request, "rulebook/printing/print.html", context)


@require_safe
def print_pdf(request: HttpRequest, code: str) -> HttpResponseBase:
    order = _open_order(request, code)
    pdf = order_pdf(order, by=request.user)
    return redirect(pdf) if isinstance(pdf, Job) else FileResponse(BytesIO(pdf), filename=file_name(order, "pdf"))


@require_safe
def download(request: HttpRequest, code: str) -> HttpResponseBase:
    asked = _open_order(request, code)
    order = Order(asked.edition, role_ids=asked.role_ids)
    file = order_download(order, request.GET.get("format", ""), by=request.user)
    if isinstance(file, Job):
        return redirect(file)
    return FileResponse(BytesIO(file.data), as_attachment=True, filename=file.name)


def _open_order(request: HttpRequest, code: str) -> Order:
    """Ignores what the document has no use for, so that the same file is never made twice."""
    shelf, asked = open_shelf(request, code), request.GET
    day = parse_date(asked["on"]) if asked.get("on") else shelf.book.today()
    edition = open_edition(request, shelf, asked["edition"]) if asked.get("edition") else shelf.in_force(day)
    if edition is None:
        raise NothingInForce(shelf, day)
    document, old, part = asked.get("document") or ("extract" if asked.get("part") else "book"), None, ""
    if document in COMPARING:
        old = open_edition(request, shelf, asked["old"]) if asked.get("old") else shelf.before(edition)
    elif document == "extract":
        part = open_entry(reading_for(edition), asked.get("part", "")).address
    role_ids = () if document == "notice" else _role_ids(request)
    paper = asked.get("paper", "a4").lower()
    binder = bool(asked.get("binder")) and document in IN_A_BINDER
    return Order(edition, document, old, role_ids, part, paper, bool(asked.get("archival")), binder)


def _role_ids(request: HttpRequest) -> tuple[int, ...]:
    """Unlike a reading page, a file is for the roles in its address alone, whoever fetches it."""
    names = {name for name in request.GET.getlist("role") if name}
    if any(fold(name) in EVERYONE for name in names):
        return ()
    own = own_role_ids(request.user) if "mine" in names else ()
    return tuple(sorted({*own, *(find_role(name).pk for name in names - {"mine"})}))
