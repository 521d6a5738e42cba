"""A book's page of links, and its compliance tables."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from links.books import by_id, links_of, names_of, original_id
from links.citing import name_book
from links.compliance.files import as_workbook, file_name, make_pdf
from links.compliance.table import STATUSES, compliance_table, require_audit
from links.linking import WRITE, mark_not_applicable, token_of
from links.models import Link
from links.translating.pairing import start_translation
from rulebook.access import may, require
from rulebook.dates import parse_date
from rulebook.jobs.running import start_job
from rulebook.refusals import Refused
from rulebook.views.opening import readable_shelves, shelf_among, whole_number

LINES_A_PAGE = 200
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def book_links(request: HttpRequest, code: str) -> HttpResponse:
    require_audit(request.user)
    readable = readable_shelves(request.user)
    shelf, typed, error = shelf_among(readable, code, request), request.POST, ""
    if request.method == "POST":
        try:
            if typed.get("step") == "translate":
                facts = (typed.get(name, "").strip() for name in ("code", "title", "language"))
                return redirect("translate", start_translation(shelf.book, *facts, by=request.user).pk)
            if "names" not in typed:
                raise Refused(_("Nothing was sent."))
            name_book(shelf.book, typed["names"].splitlines(), by=request.user)
            messages.success(request, _("Saved."))
            return redirect("book_links", shelf.book.code)
        except Refused as refusal:
            error = str(refusal)
    sees_drafts = may(request.user, "rulebook.see_drafts", shelf.book)
    linked = {link.source_book_id for link in links_of(shelf) if link.kind != Link.Kind.TRANSLATES}
    others = [other for other in readable if other is not shelf and other.editions and not other.notices_for]
    context = {
        "shelf": shelf,
        "error": error,
        "typed": typed,
        "names": typed.get("names", "\n".join(names_of(shelf))),
        # To an auditor even the order would tell of links that were made in a draft.
        "sources": sorted(((o, sees_drafts and o.book.pk in linked) for o in others), key=lambda each: not each[1]),
        "original": by_id(readable).get(original_id(shelf) or 0),
        "translations": [other for other in readable if original_id(other) == shelf.book.pk],
        "drafts": shelf.book.editions.filter(sequence=None).order_by("pk") if sees_drafts else (),
    }
    return render(request, "links/book.html", context, status=400 if error else 200)


def compliance(request: HttpRequest, code: str, source_code: str) -> HttpResponse:
    require_audit(request.user)
    readable = readable_shelves(request.user)
    shelf, source = (shelf_among(readable, each, request) for each in (code, source_code))
    day = parse_date(request.GET["on"]) if request.GET.get("on") else shelf.book.today()
    if request.method == "POST":
        require(request.user, WRITE)
        clause, typed = whole_number(request.POST.get("clause")) or 0, request.POST
        seen = typed.get("seen", "")
        mark_not_applicable(shelf.book, source, clause, typed.get("reason", ""), by=request.user, day=day, seen=seen)
        return redirect(f"{request.get_full_path()}#c{clause}")
    if not source.in_force(day):
        context = {"shelf": shelf, "source": source, "day": day}
        return render(request, "links/compliance.html", context)
    table, wanted = compliance_table(shelf, source, day, by=request.user), request.GET.get("format")
    if wanted == "xlsx":
        disposition = content_disposition_header(True, file_name(table, "xlsx")) or ""
        return HttpResponse(as_workbook(table), XLSX, headers={"Content-Disposition": disposition})
    if wanted == "pdf":
        arguments = {"book": shelf.book.pk, "source": source.book.pk, "day": day.isoformat()}
        arguments["books"] = [shelf.book.pk, source.book.pk]
        back = f"{request.path}?on={day}"
        return redirect(start_job(table.title, make_pdf, by=request.user, arguments=arguments, back_url=back))
    status = request.GET.get("status", "")
    lines = [line for line in table.lines if status not in STATUSES or line.status == status]
    page = Paginator(lines, LINES_A_PAGE).get_page(request.GET.get("page"))
    context = {"shelf": shelf, "source": source, "day": day}
    shown = {"table": table, "status": status, "page": page, "lines": [(ln, token_of(ln.clause)) for ln in page]}
    return render(request, "links/compliance.html", context | shown)
