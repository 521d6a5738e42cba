"""An issued form: its dictation, what is recorded against it, and its paper. Also drivers' copies."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from forms.board import board_stamp
from forms.copies import original_of, readable_copies
from forms.engine.problems import FormRefused
from forms.engine.speech import dictation
from forms.events import end_form, endings_of, log_train, questions_before, record_read_back
from forms.models import ENDINGS, STATUSES, IssuedForm, Settings
from forms.orders.life import has_lapsed, is_pending
from forms.paper.pdfs import issued_pdf, sheet_pdf
from forms.paper.sheets import copy_sheet, issued_sheet
from forms.register import holding_of
from forms.views.device import copy_context
from forms.views.opening import download, open_issued, way_back
from rulebook.refusals import Refused
from rulebook.rights.templates import page_is_about

COPIES_A_PAGE = 50


def issued_form(request: HttpRequest, pk: int) -> HttpResponse:
    """While the form is dictated, the page's script asks for the banner, as the board's does for its tiles."""
    stamp, shown = board_stamp(), request.headers.get("Board-Stamp")
    issued, problem, questions = open_issued(request, pk), "", []
    page_is_about(request, post_id=issued.post_id)
    if shown == stamp:
        return HttpResponse(status=204, headers={"Board-Stamp": stamp})
    if request.method == "POST":
        try:
            _record(request, issued)
            return redirect(request.get_full_path())
        except FormRefused:
            issued = open_issued(request, pk)
            questions = questions_before(issued, request.POST.get("ending", ""))
        except Refused as refusal:
            issued, problem = open_issued(request, pk), str(refusal)
    form, values = issued.form, issued.values
    holding = issued.known_holding = holding_of(issued.train)
    effects = issued.effects.filter(kind__in=ENDINGS).select_related("form")
    receiver = form.blanks.get(form.roles.get("receiver", ""))
    context = {
        "issued": issued,
        "form": form,
        "lines": dictation(form, values),
        "sheet": issued_sheet(issued),
        "receiver": receiver if receiver and receiver.key not in values else None,
        "endings": {ending: STATUSES[ending] for ending in endings_of(issued) if ending != "completed"},
        "standing": issued.standing,
        "holding": holding,
        "others": [each.order for each in holding.standings if each.order != issued],
        "effects": [(each, is_pending(each), has_lapsed(each)) for each in effects],
        "lapsed": [] if issued.ending else [each.cause for each in issued.steps if has_lapsed(each)],
        "questions": questions,
        "settings": Settings.in_force(),
        "stamp": stamp if issued.awaits_read_back else "",
        "problem": problem,
        "typed": request.POST,
        "next": way_back(request),
    }
    if shown is not None:
        return HttpResponse(render_to_string("forms/issued/banner.html", context), headers={"Board-Stamp": stamp})
    return render(request, "forms/issued/form.html", context, status=400 if problem or questions else 200)


def _record(request: HttpRequest, issued: IssuedForm) -> None:
    sent, by = request.POST, request.user
    if "read_back" in sent or "handed_over" in sent:
        receiver, number = sent.get("receiver", ""), sent.get("receiver_number", "")
        record_read_back(issued, by=by, receiver=receiver, receiver_number=number, handed_over="handed_over" in sent)
    elif "state" in sent:
        log_train(issued, sent.get("train", ""), sent.get("state", ""), by=by)
    else:
        ending, reason = sent.get("ending", ""), sent.get("reason", "")
        end_form(issued, ending, by=by, reason=reason, confirmed=sent.getlist("confirm"))


@require_safe
def issued_form_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    issued = open_issued(request, pk)
    return download(issued_pdf(issued, request.GET.get("unused") == "hide"), f"{issued.code}-{issued.number}", "pdf")


@require_safe
def copies(request: HttpRequest) -> HttpResponse:
    page = Paginator(readable_copies(request.user), COPIES_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "forms/issued/copies.html", {"page": page})


@require_safe
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    kept = get_object_or_404(readable_copies(request.user), pk=pk)
    return render(request, "forms/issued/copy.html", copy_context(kept) | {"next": way_back(request)})


@require_safe
def copy_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    kept = get_object_or_404(readable_copies(request.user), pk=pk)
    return download(sheet_pdf(copy_sheet(kept, original_of(kept))), f"{kept.code}-{kept.number}-copy", "pdf")
