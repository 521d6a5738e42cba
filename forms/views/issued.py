"""An issued form: its dictation, what is recorded against it, and its paper. Also drivers' copies."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from forms.copies import differences, original_of, readable_copies
from forms.engine.speech import dictation
from forms.events import end_form, endings_of, log_train, record_read_back
from forms.models import STATUSES, IssuedForm
from forms.paper.pdfs import issued_pdf, sheet_pdf
from forms.paper.sheets import copy_sheet, issued_sheet
from forms.register import held_by
from forms.views.opening import download, open_issued, way_back
from rulebook.refusals import Refused

COPIES_A_PAGE = 50


def issued_form(request: HttpRequest, pk: int) -> HttpResponse:
    issued, problem = open_issued(request, pk), ""
    if request.method == "POST":
        try:
            _record(request, issued)
            return redirect(request.get_full_path())
        except Refused as refusal:
            issued, problem = open_issued(request, pk), str(refusal)
    form, values = issued.form, issued.values
    receiver = form.blanks.get(form.roles.get("receiver", ""))
    context = {
        "issued": issued,
        "form": form,
        "lines": dictation(form, values),
        "sheet": issued_sheet(issued),
        "receiver": receiver if receiver and receiver.key not in values else None,
        "endings": {ending: STATUSES[ending] for ending in endings_of(issued) if ending != "completed"},
        "others": held_by(issued.train).exclude(pk=pk),
        "effects": issued.effects.select_related("form"),
        "problem": problem,
        "typed": request.POST,
        "next": way_back(request),
    }
    return render(request, "forms/issued/form.html", context, status=400 if problem else 200)


def _record(request: HttpRequest, issued: IssuedForm) -> None:
    sent, by = request.POST, request.user
    if "read_back" in sent:
        receiver, number = sent.get("receiver", ""), sent.get("receiver_number", "")
        record_read_back(issued, by=by, receiver=receiver, receiver_number=number)
    elif "state" in sent:
        log_train(issued, sent.get("train", ""), sent.get("state", ""), by=by)
    else:
        end_form(issued, sent.get("ending", ""), by=by, reason=sent.get("reason", ""))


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
    original = original_of(kept)
    context = {
        "copy": kept,
        "sheet": copy_sheet(kept),
        "original": original,
        "differences": differences(kept, original) if original else [],
        "next": way_back(request),
    }
    return render(request, "forms/issued/copy.html", context)


@require_safe
def copy_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    kept = get_object_or_404(readable_copies(request.user), pk=pk)
    return download(sheet_pdf(copy_sheet(kept)), f"{kept.code}-{kept.number}-copy", "pdf")
