"""A driver's copies with no signal: the pages that a device keeps, and what it sends and fetches later."""

import json
from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from forms.catalogue import Version, list_forms
from forms.copies import differences, keep_copy, original_of, readable_copies
from forms.engine.problems import FormRefused, Problem
from forms.models import DriverCopy
from forms.paper.sheets import copy_sheet
from rulebook.access import require_account
from rulebook.digests import digest_of
from rulebook.house_style.header import kept_css_address
from rulebook.integrity.noticing import Altered
from rulebook.integrity.rows import altered_subjects
from rulebook.offline.phrases import phrases
from rulebook.offline.shell import TEMPLATE, shell, shell_version
from rulebook.refusals import Refused

COPIES_KEPT = 20


def refuse_altered_forms(versions: Collection[Version]) -> None:
    """A device would keep the altered words under the form's stamp, also after they were put right."""
    if altered_subjects(row for version in versions for row in (version.definition, version.wording) if row):
        raise Altered(sorted({version.code for version in versions if version.is_altered}))


def kept_pages(request: HttpRequest, starts: Mapping[Version, float], queries: Mapping[Version, str]) -> list[Any]:
    """What `offline.json` lists for the service worker, beside the blanks."""
    if not request.user.is_authenticated:
        return []
    made_with = [request.user.get_username(), shell_version(), get_language(), kept_css_address()]
    copies = reverse("form_copies")
    dictated = [version for version in starts if version.form.is_read_back]
    listing = {
        "match": rf"^{copies}(\d+/)?$",
        "url": reverse("form_copies_kept"),
        "stamp": digest_of([made_with, [version.stamp for version in dictated]]),
        "starts": 0,
        "link": {"url": copies, "title": _("Write or open a copy")},
    }
    return [listing] + [
        {
            "match": f"^{reverse('form_keep_copy', args=[version.code])}$",
            "url": f"{reverse('form_keep_copy', args=[version.code])}{queries[version] or '?'}&kept",
            "stamp": digest_of([made_with, version.stamp]),
            "starts": starts[version],
        }
        for version in dictated
    ]


def frame_to_keep(request: HttpRequest) -> dict[str, Any]:
    """What those pages need on a device that keeps no book. Otherwise it comes with the book."""
    return {"person": request.user.get_username(), "shell": shell(), "phrases": phrases(), "saidIn": get_language()}


def page_to_keep(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    """In the offline shell's frame and with its files. It has no token, and uses up none of the waiting messages."""
    kept = {"frame": TEMPLATE, "user": request.user, "is_kept": True, "house_css": kept_css_address()}
    html = render_to_string(template, context | kept)
    folder = reverse("offline_file", args=[shell_version(), "x"]).removesuffix("x")
    return HttpResponse(html.replace(f'="{settings.STATIC_URL}', f'="{folder}'))


@require_safe
def kept_listing(request: HttpRequest) -> HttpResponse:
    versions = [each for each in list_forms(by=require_account(request.user)) if each.form.is_read_back]
    refuse_altered_forms(versions)
    return page_to_keep(request, "forms/device/copies.html", {"versions": versions})


def copy_context(copy: DriverCopy) -> dict[str, Any]:
    original = original_of(copy)
    return {
        "copy": copy,
        "sheet": copy_sheet(copy, original),
        "original": original,
        "differences": differences(copy, original) if original else [],
    }


@never_cache
def exchange(request: HttpRequest) -> JsonResponse:
    """A GET says who is signed in, with their latest copies if it asks for them. A POST uploads one copy."""
    user = require_account(request.user)
    if request.method == "POST":
        return _upload(request)
    latest = readable_copies(user).filter(owner=user)[: COPIES_KEPT if "copies" in request.GET else 0]
    copies = [_as_kept(copy) for copy in latest]
    session = {"person": user.get_username(), "token": get_token(request), "saidIn": get_language()}
    return JsonResponse(session | {"copies": copies})


def _upload(request: HttpRequest) -> JsonResponse:
    sent = request.POST
    try:
        if sent.get("person") != request.user.get_username():
            raise Refused(_("This copy was written under another account. Sign in with that one."))
        try:
            data, written_at = json.loads(sent.get("data", "")), datetime.fromtimestamp(int(sent.get("at", "")), UTC)
        except (ValueError, OverflowError, OSError, RecursionError) as error:
            raise Refused(_("The copy arrived damaged.")) from error
        code, key, stamp = (sent.get(name, "") for name in ("code", "key", "stamp"))
        copy = keep_copy(code, data, by=request.user, key=key, seen_stamp=stamp, written_at=written_at)
    except Refused as refusal:
        problems = refusal.problems if isinstance(refusal, FormRefused) else [Problem((), str(refusal))]
        return JsonResponse({"problems": [{"keys": p.keys, "message": p.message} for p in problems]}, status=400)
    return JsonResponse({"copy": _as_kept(copy)})


def _as_kept(copy: DriverCopy) -> dict[str, str]:
    html = render_to_string("forms/issued/copy_sheet.html", copy_context(copy) | {"is_kept": True})
    return {
        "url": copy.get_absolute_url(),
        "title": copy.title,
        "number": copy.number,
        "train": copy.train,
        "html": html,
    }
