"""Walk-throughs: starting one, going through it, its log, and the list of them."""

from dataclasses import replace
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from procedures.issued import forms_issued, origin_of
from procedures.logs import Log, log_as_pdf, reading_of_walk
from procedures.models import TRAIN_CHARACTERS, Walk
from procedures.presenting import lines_of
from procedures.progress import turn_of
from procedures.walking import (
    answer_step,
    end_walk,
    mark_step,
    open_form,
    progress_of,
    replacement_of,
    start_walk,
    step_back,
    step_into,
    walks_visible_to,
)
from rulebook.access import require_account
from rulebook.content import one_line
from rulebook.refusals import Refused
from rulebook.roles import own_role_ids
from rulebook.search.names import exactly
from rulebook.views.opening import open_entry, open_reading, whole_number

WALKS_A_PAGE = 50


@require_POST
def start(request: HttpRequest, code: str, address: str) -> HttpResponse:
    require_account(request.user)
    reading = open_reading(request, code)
    procedure = open_entry(reading, address)
    return redirect(start_walk(reading.edition, procedure.rule_id, request.POST.get("train", ""), by=request.user))


@require_safe
def walks(request: HttpRequest) -> HttpResponse:
    user = require_account(request.user)
    found, everyone = walks_visible_to(user), request.GET.get("whose") == "all"
    if not everyone:
        found = found.filter(by=user)
    if train := one_line(request.GET.get("train", ""))[:TRAIN_CHARACTERS]:
        found = found.filter(exactly(train, "train"))
    page = Paginator(found, WALKS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "procedures/walks/list.html", {"page": page, "train": train, "everyone": everyone})


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def walk(request: HttpRequest, walk_id: int) -> HttpResponse:
    walk, status = _open_walk(request, walk_id), 200
    if request.method == "POST":
        try:
            return redirect(_act(request, walk))
        except Refused as refusal:
            messages.error(request, str(refusal))
            walk, status = _open_walk(request, walk_id), 400
    if walk.ended_at or walk.by != request.user:
        return render(
            request, "procedures/walks/log.html", {"log": Log(walk, by=request.user), "walk": walk}, status=status
        )
    progress = progress_of(walk)
    visit = progress.visit
    reading = replace(reading_of_walk(walk, walk.edition.book.today()), role_ids=own_role_ids(request.user))
    issued, lines = forms_issued(walk, progress), lines_of(reading, visit.procedure)
    context = {
        "walk": walk,
        "reading": reading,
        "progress": progress,
        "replacement": replacement_of(walk),
        "next": next(iter(visit.unmarked), None),
        "has_doubts": any(line.is_in_doubt for line in lines),
        "went_back": visit.went_back and progress.outline.by_id[visit.went_back.mark.step_id],
        "lines": [
            {
                "line": line,
                "mark": (mark := visit.marks.get(line.entry.rule_id)),
                "turn": mark and turn_of(mark),
                "skipped_by": (by := visit.skipped.get(line.entry.rule_id)) and progress.outline.by_id[by.step_id],
                "calls": [(called, visit.last_visit(line.entry, called)) for called in line.calls],
                "issued": [each for each in issued if each.step is line.entry],
            }
            for line in lines
        ],
        "forms": issued,
        "note": request.POST.get("note", ""),
    }
    return render(request, "procedures/walks/walk.html", context, status=status)


@require_safe
def log_pdf(request: HttpRequest, walk_id: int) -> HttpResponse:
    walk = _open_walk(request, walk_id)
    headers = {"Content-Disposition": f'inline; filename="walk-through-{walk.pk}.pdf"'}
    return HttpResponse(log_as_pdf(walk, request.user), content_type="application/pdf", headers=headers)


def _open_walk(request: HttpRequest, walk_id: int) -> Walk:
    return get_object_or_404(walks_visible_to(require_account(request.user)), pk=walk_id)


def _act(request: HttpRequest, walk: Walk) -> str:
    """Does what the pressed button says, and returns where to go next."""
    posted, by, url = request.POST, request.user, walk.get_absolute_url()
    if "end" in posted:
        end_walk(walk, posted.get("note", ""), by=by)
        return url
    seen = _number(request, "place")
    if "back" in posted:
        return f"{url}#s{step_back(walk, by=by, seen=seen).rule_id}"
    step_id = _number(request, "step")
    if "enter" in posted:
        step_into(walk, step_id, _number(request, "enter"), by=by, seen=seen)
        return url
    if "form" in posted:
        opening = open_form(walk, step_id, posted.get("form", ""), by=by, seen=seen)
        query = urlencode({"train": walk.train, "next": f"{url}#s{step_id}", "origin": origin_of(opening)})
        return f"{reverse('form_fill', args=[opening.form_code])}?{query}"
    if "way" in posted:
        answer_step(walk, step_id, _number(request, "way"), by=by, seen=seen)
    else:
        mark_step(walk, step_id, posted.get("mark", ""), by=by, seen=seen)
    unmarked = progress_of(walk).visit.unmarked
    return f"{url}#s{unmarked[0].rule_id}" if unmarked else f"{url}#onward"


def _number(request: HttpRequest, name: str) -> int:
    number = whole_number(request.POST.get(name))
    if number is None:
        raise Refused(_("The request was incomplete, so nothing was recorded. Try again."))
    return number
