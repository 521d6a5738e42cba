"""How the pages of forms begin and end: fetch it and check access; hand over a file."""

import re
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from forms.catalogue import NoSuchForm, Version, find_form
from forms.models import IssuedForm
from forms.register import NoSuchEntry, find_issued
from rulebook.access import require_account
from rulebook.content import one_line
from rulebook.dates import parse_date
from rulebook.jobs.running import Download
from rulebook.models.jobs import Job
from rulebook.refusals import Refused

REASON_CHARACTERS = 500
TYPES = {"pdf": "application/pdf", "csv": "text/csv; charset=utf-8", "yaml": "text/plain; charset=utf-8"}


def asked_day(request: HttpRequest, name: str = "on") -> date | None:
    typed = request.GET.get(name, "").strip()
    return parse_date(typed) if typed else None


def asked_search(request: HttpRequest) -> dict[str, Any]:
    require_account(request.user)
    texts = {name: request.GET.get(name, "")[:100] for name in ("train", "number", "form", "post", "status")}
    return texts | {name: asked_day(request, name) for name in ("since", "until")}


def typed_date(request: HttpRequest) -> date:
    return parse_date(request.POST.get("valid_from", ""))


def typed_reason(request: HttpRequest) -> str:
    reason = one_line(request.POST.get("reason", ""))
    if len(reason) > REASON_CHARACTERS:
        raise Refused(_("The reason is at most %d characters.") % REASON_CHARACTERS)
    return reason


def open_form(request: HttpRequest, code: str, day: date | None = None) -> Version:
    try:
        version = find_form(code, day, by=request.user)
    except NoSuchForm as refusal:
        raise Http404(str(refusal)) from refusal
    version.is_altered  # noqa: B018 - asking is what puts the warning on the page
    return version


def open_issued(request: HttpRequest, pk: int) -> IssuedForm:
    try:
        return find_issued(pk, by=request.user)
    except NoSuchEntry as refusal:
        raise Http404(str(refusal)) from refusal


def way_back(request: HttpRequest) -> str:
    """`next`, if it is a page of this site."""
    target = request.GET.get("next", "")
    return target if target.startswith("/") and url_has_allowed_host_and_scheme(target, None) else ""


def download(content: bytes | str, name: str, extension: str) -> HttpResponse:
    filename = f"{re.sub(r'[^A-Za-z0-9-]+', '-', name)}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(True, filename)}
    return HttpResponse(content, content_type=TYPES[extension], headers=headers)


def file_or_job(ordered: Download | Job) -> HttpResponse:
    return redirect(ordered) if isinstance(ordered, Job) else download(ordered.data, *ordered.name.rsplit(".", 1))
