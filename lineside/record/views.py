"""The auditor's page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from forms.register import register_csv, search_register
from lineside.record.auditing import acknowledgements_csv, books_on
from rulebook import limits
from rulebook.access import overseen
from rulebook.dates import parse_date
from rulebook.models import Seal

ROWS_SHOWN = 100  # the CSV has all


@require_safe
def audit(request: HttpRequest) -> HttpResponse:
    day = parse_date(typed) if (typed := request.GET.get("on")) else timezone.localdate()
    books = books_on(day, by=request.user)
    person = request.GET.get("person", "")[: limits.NAME_CHARACTERS].strip()
    issued = overseen(request.user, search_register(by=request.user, since=day, until=day), "issued_by").order_by("pk")
    if (wanted := request.GET.get("csv")) in ("acknowledgements", "forms"):
        text = register_csv(issued) if wanted == "forms" else acknowledgements_csv(books, person)
        headers = {"Content-Disposition": f'attachment; filename="{wanted}-{day}.csv"'}
        return HttpResponse(text, content_type="text/csv; charset=utf-8", headers=headers)
    context = {
        "day": day.isoformat(),
        "is_future": day > timezone.localdate(),
        "person": person,
        "books": [(book, (found := book.acknowledgements(person)).count(), found[:ROWS_SHOWN]) for book in books],
        "issued": issued[:ROWS_SHOWN],
        "issued_count": issued.count(),
        "rows_shown": ROWS_SHOWN,
        "head": Seal.objects.order_by("number").values("number", "link").last(),
    }
    return render(request, "lineside/audit.html", context)
