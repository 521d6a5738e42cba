"""The screen on which a form is filled in: to issue it, to print it unissued, or to keep a driver's copy."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from forms.catalogue import Version, require_in_use
from forms.copies import keep_copy
from forms.counters import posts_to_ask
from forms.engine.checking import Filling, Purpose, check
from forms.engine.problems import FormRefused, Problem
from forms.issuing import defaults, issue_form, needs_standstill
from forms.models import Post, Settings
from forms.orders.endings import revocable
from forms.outlook import Outlook, outlook_for
from forms.paper.pdfs import draft_pdf
from forms.posts import usual_post
from forms.resending import KeyUsed
from forms.views.device import page_to_keep, refuse_altered_forms
from forms.views.opening import asked_day, download, open_form, way_back
from forms.views.screen import PREFILLED, first_data, screen_parts, typed_data
from rulebook.access import may, own_posts, require_account
from rulebook.refusals import Refused


@dataclass(frozen=True)
class Desk:
    """Who fills in which form, where and what for."""

    version: Version
    purpose: Purpose
    posts: list[Post]
    post: Post | None
    prefilled: dict[str, str]  # by key
    now: datetime
    settings: Settings


def _open_desk(request: HttpRequest, code: str, is_copy: bool) -> Desk:
    user = require_account(request.user)
    purpose: Purpose = "copy" if is_copy else "issue" if may(user, "forms.issue_form") else "draft"
    posts = list(own_posts(user, Post.objects.filter(is_open=True))) if purpose == "issue" else []
    if "_post" in request.POST:
        post = next((each for each in posts if each.code == request.POST["_post"]), None)
    else:
        post = usual_post(posts, user) if posts else None
    now = post.now() if post else timezone.localtime()
    version = open_form(
        request, code, (asked_day(request) if is_copy and "kept" in request.GET else None) or now.date()
    )
    by_role = defaults(post or Post(), user, now)
    if purpose != "issue":
        by_role = {"date": by_role["date"]}
    prefilled = {key: by_role[role] for role, key in version.form.roles.items() if role in by_role}
    return Desk(version, purpose, posts, post, prefilled, now, Settings.in_force())


@never_cache
def fill(request: HttpRequest, code: str, is_copy: bool = False) -> HttpResponse:
    desk = _open_desk(request, code, is_copy)
    form = desk.version.form
    if is_copy and not form.is_read_back:
        raise Refused(_("%s is not dictated to a driver.") % form.title)
    if request.method != "POST":
        require_in_use(desk.version, desk.settings)
        if is_copy and "kept" in request.GET:
            return _screen_to_keep(request, desk)
        return _screen(request, desk, desk.prefilled | first_data(form, request.GET, desk.purpose), [], uuid4().hex)
    key = request.POST.get("_key", "")
    try:
        return _submit(request, desk, key)
    except FormRefused as refusal:
        problems = refusal.problems
    except KeyUsed as refusal:
        problems, key = [Problem((), f"{refusal} {_('To make another, send it again.')}")], uuid4().hex
    except Refused as refusal:
        problems = [Problem((), str(refusal))]
    return _screen(request, desk, _as_it_stands(request, desk), problems, key)


def _as_it_stands(request: HttpRequest, desk: Desk) -> dict[str, str]:
    """What was typed. On a form to be issued, a date or time left alone is that of this moment."""
    if desk.purpose != "issue":
        return typed_data(desk.version.form, request.POST)
    return desk.prefilled | typed_data(desk.version.form, request.POST, keeps_prefilled=False)


def _submit(request: HttpRequest, desk: Desk, key: str) -> HttpResponse:
    version, sent, back = desk.version, request.POST, way_back(request)
    stamp = sent.get("_seen", "")
    query = f"?{urlencode({'next': back})}" if back else ""
    if "_preview" in sent:
        pdf = draft_pdf(version, typed_data(version.form, sent), is_for_staff=True)
        return download(pdf, f"{version.code}-not-issued", "pdf")
    if desk.purpose == "copy":
        copy = keep_copy(version.code, typed_data(version.form, sent), by=request.user, key=key, seen_stamp=stamp)
        return redirect(copy.get_absolute_url() + query)
    outlook = _outlook(request, desk, check(version.form, _as_it_stands(request, desk), desk.purpose))
    chosen = [each.order.number for each in outlook.possible if each.is_chosen_on_the_form]
    issued = issue_form(
        version.code,
        typed_data(version.form, sent, keeps_prefilled=False),
        post=sent.get("_post", ""),
        by=request.user,
        key=key,
        at_standstill=bool(sent.get("_standstill")),
        origin=request.GET.get("origin", ""),
        seen_stamp=stamp,
        ends=sent.getlist("_ends") + chosen,
        confirmed=sent.getlist("_confirm"),
    )
    return redirect(issued.get_absolute_url() + query)


def _screen(request: HttpRequest, desk: Desk, data: dict[str, str], problems: list[Problem], key: str) -> HttpResponse:
    form = desk.version.form
    context = {
        "desk": desk,
        "form": form,
        "parts": screen_parts(form, data, desk.purpose, problems),
        "problems": problems,
        "invalid": {key for problem in problems for key in problem.keys},
        "key": key,
        "prefilled": {PREFILLED + k: text for k, text in desk.prefilled.items()},
        "asks_standstill": desk.purpose == "issue" and needs_standstill(form, desk.post),
        "at_standstill": bool(request.POST.get("_standstill")),
        "next": way_back(request),
        "ticked": request.POST.getlist("_ends") + request.POST.getlist("_confirm"),
        "posts_to_ask": [desk.post.code] if desk.post and desk.post.code in posts_to_ask() else [],
        **_panel(_outlook(request, desk, check(form, data, desk.purpose))),
    }
    return render(request, "forms/filling/fill.html", context, status=400 if problems else 200)


def _screen_to_keep(request: HttpRequest, desk: Desk) -> HttpResponse:
    """For a device to show on some later day, so it has neither a date nor a key."""
    refuse_altered_forms([desk.version])
    form = desk.version.form
    context = {"desk": desk, "form": form, "parts": screen_parts(form, {}, "copy", []), "revocable": {}}
    return page_to_keep(request, "forms/filling/fill.html", context)


def _outlook(request: HttpRequest, desk: Desk, filling: Filling) -> Outlook:
    """Only an issuer is shown what a train holds."""
    values, ticked = filling.values if desk.purpose == "issue" else {}, request.POST.getlist("_ends")
    return outlook_for(desk.version.form, values, desk.post, desk.now, desk.settings.practice, ticked)


def _panel(outlook: Outlook) -> dict[str, Any]:
    endings = {each.order: each for each in outlook.possible}
    return {
        "outlook": outlook,
        "held": [(each.order, endings.get(each.order)) for each in outlook.holding.standings],
        "revocable": {each.number: f"{each.number} · {each.title}" for each in revocable(outlook.holding)},
    }


@require_POST
def check_typing(request: HttpRequest, code: str, is_copy: bool = False) -> JsonResponse:
    """The screen asks as the signaller types, so that the constraints exist once, on the server.

    No answer ever has a tick in it: only the issuer ends an order, or confirms a question.
    """
    desk = _open_desk(request, code, is_copy)
    form = desk.version.form
    filling = check(form, _as_it_stands(request, desk), desk.purpose)
    outlook = _outlook(request, desk, filling)
    panel, problems = _panel(outlook), filling.problems + outlook.problems
    return JsonResponse(
        {
            "problems": [{"keys": p.keys, "message": p.message, "omission": p.is_omission} for p in problems],
            "closed": filling.closed,
            "computed": {key: filling.values.get(key, "") for key, blank in form.blanks.items() if blank.formulas},
            "prefilled": desk.prefilled,
            "standstill": needs_standstill(form, desk.post),
            "revocable": list(panel["revocable"].items()),
            "held": render_to_string("forms/filling/held.html", panel),
            "questions": render_to_string("forms/filling/questions.html", panel),
        }
    )
