"""The register and its exports."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from forms.counters import gaps
from forms.mentions import form_mentions
from forms.models import STATUSES, Post
from forms.paper.ordering import order_log
from forms.register import register_csv, search_register, with_holdings
from forms.views.opening import asked_search, download, file_or_job

ENTRIES_A_PAGE = 50
GAPS_LISTED = 20


@require_safe
def register(request: HttpRequest) -> HttpResponse:
    search = asked_search(request)
    page = Paginator(search_register(by=request.user, **search), ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "entries": list(with_holdings(page)),
        "gaps": gaps(search["post"])[:GAPS_LISTED],
        "search": search,
        "is_filtered": any(search.values()),
        "posts": Post.objects.all(),
        "titles": form_mentions().titles,
        "statuses": {"held": _("Held by a driver")} | STATUSES,
    }
    return render(request, "forms/register/register.html", context)


@require_safe
def export_csv(request: HttpRequest) -> HttpResponse:
    return download(register_csv(search_register(by=request.user, **asked_search(request))), "register", "csv")


@require_safe
def export_pdf(request: HttpRequest) -> HttpResponse:
    return file_or_job(order_log(asked_search(request), by=request.user))
