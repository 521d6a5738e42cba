"""A reader's briefings, and the managers' view of who has acknowledged them."""

from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from rulebook.access import require, require_account
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.changes import briefed_changes, briefing_reading, changes_for
from rulebook.briefings.due import briefing_url, briefings_for, is_briefed, people_due, published_editions
from rulebook.briefings.reports import people_briefed, report_rows, tallies_by, tally
from rulebook.editions import changes_in
from rulebook.files.spreadsheet_text import write_csv
from rulebook.library import Shelf, shelves
from rulebook.models import Area, Edition, Role
from rulebook.presenting import show_changes
from rulebook.staff.listing import narrowed
from rulebook.views.changes import page_of_changes
from rulebook.views.opening import open_edition, open_shelf


@require_safe
def briefings(request: HttpRequest) -> HttpResponse:
    every = briefings_for(require_account(request.user))
    context = {
        "outstanding": [one for one in reversed(every) if one.is_outstanding],
        "page": Paginator([one for one in every if not one.is_outstanding], 50).get_page(request.GET.get("page")),
    }
    return render(request, "rulebook/briefings/list.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def briefing(request: HttpRequest, code: str) -> HttpResponse:
    user = require_account(request.user)
    shelf, edition = _open_published(request, code)
    if request.method == "POST":
        acknowledge_edition(edition, by=user, seen_digest=request.POST.get("digest", ""))
        done = _("You have acknowledged %(book)s, edition %(label)s.")
        messages.success(request, done % {"book": shelf.book, "label": edition})
        return redirect("briefings")
    reading = briefing_reading(shelf, edition, user)
    page = page_of_changes(request, changes_for(reading))
    roles = list(Role.objects.filter(pk__in=reading.role_ids).values_list("name", flat=True))
    previous = shelf.before(edition)
    document = "changes" if previous or changes_in(edition) else "book"
    pdf = urlencode({"document": document, "edition": edition.label, "role": roles or "all"}, doseq=True)
    context = {
        "reading": reading,
        "briefing": next((one for one in briefings_for(user) if one.edition == edition), None),
        "previous": previous,
        "roles": roles,
        "page": page,
        "changes": show_changes(reading, page),
        "for_others": len(briefed_changes(reading)) - page.paginator.count,
        "pdf_url": f"{reverse('print_pdf', args=[shelf.book.code])}?{pdf}",
    }
    return render(request, "rulebook/briefings/briefing.html", context)


@require_safe
def reports(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.audit")
    briefed = [(shelf, e) for shelf in shelves() for e in published_editions(shelf) if is_briefed(shelf, e)]
    briefed.sort(key=lambda pair: (pair[1].valid_from, pair[1].sequence), reverse=True)
    page = Paginator(briefed, 10).get_page(request.GET.get("page"))
    lines = [
        (edition, shelf.standing(edition), briefing_url(edition, "briefing_report"), tally(due, edition))
        for shelf, edition in page
        for due in [people_due(shelf, edition)]
    ]
    return render(request, "rulebook/briefings/reports.html", {"page": page, "lines": lines})


@require_safe
def report(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.audit")
    shelf, edition = _open_published(request, code)
    asked = request.GET.dict()
    due, people = narrowed(people_due(shelf, edition), asked), narrowed(people_briefed(shelf, edition), asked)
    if (status := asked.get("status", "outstanding")) != "all":
        people = people.filter(acknowledged_at__isnull=status != "acknowledged")  # type: ignore[misc]
    if asked.get("format") == "csv":
        name = slugify(f"{shelf.book}-{edition}-briefing") + ".csv"
        headers = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(write_csv(report_rows(people, edition)), "text/csv; charset=utf-8", headers=headers)
    listed = people.order_by("username").prefetch_related("staff__roles", "staff__areas")
    context = {
        "edition": edition,
        "standing": shelf.standing(edition),
        "total": tally(due, edition),
        "by_role": tallies_by("roles", due, edition),
        "by_area": tallies_by("areas", due, edition),
        "roles": Role.objects.all(),
        "areas": Area.objects.all(),
        "status": status,
        "page": Paginator(listed, 100).get_page(asked.get("page")),
    }
    return render(request, "rulebook/briefings/report.html", context)


def _open_published(request: HttpRequest, code: str) -> tuple[Shelf, Edition]:
    shelf = open_shelf(request, code)
    label = request.GET.get("edition")
    edition = open_edition(request, shelf, label) if label else shelf.latest()
    if not edition or not edition.is_published:
        raise Http404(_("This edition is not published, so it has no briefing."))
    return shelf, edition
