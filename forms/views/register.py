"""The register, the board of live instructions, and their exports."""

from itertools import groupby
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from forms.mentions import form_mentions
from forms.models import STATUSES, Post
from forms.paper.ordering import order_log
from forms.register import register_csv, search_register
from forms.views.opening import asked_day, download, file_or_job
from rulebook.access import require_account

ENTRIES_A_PAGE = 50
LIVE_A_PAGE = 200


def _search(request: HttpRequest) -> dict[str, Any]:
    require_account(request.user)
    texts = {name: request.GET.get(name, "")[:100] for name in ("train", "number", "form", "post", "status")}
    return texts | {name: asked_day(request, name) for name in ("since", "until")}


@require_safe
def register(request: HttpRequest) -> HttpResponse:
    search = _search(request)
    context = {
        "page": Paginator(search_register(by=request.user, **search), ENTRIES_A_PAGE).get_page(request.GET.get("page")),
        "search": search,
        "is_filtered": any(search.values()),
        "posts": Post.objects.all(),
        "titles": form_mentions().titles,
        "statuses": STATUSES,
    }
    return render(request, "forms/register/register.html", context)


@require_safe
def live(request: HttpRequest) -> HttpResponse:
    search = _search(request)
    search["status"] = "live"
    forms = search_register(by=request.user, **search).order_by("train_key", "pk")
    page = Paginator(forms, LIVE_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "trains": [list(group) for _, group in groupby(page, lambda each: each.train_key)],
        "search": search,
        "posts": Post.objects.all(),
        "now": timezone.now(),
    }
    return render(request, "forms/register/live.html", context)


@require_safe
def export_csv(request: HttpRequest) -> HttpResponse:
    return download(register_csv(search_register(by=request.user, **_search(request))), "register", "csv")


@require_safe
def export_pdf(request: HttpRequest) -> HttpResponse:
    return file_or_job(order_log(_search(request), by=request.user))
