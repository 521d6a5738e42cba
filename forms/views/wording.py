"""An administrator's pages: a form's approved wording, and whole definitions."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from forms.catalogue import Version
from forms.loading import add_definition, preview_definition
from forms.models import Definition, Wording
from forms.paper.pdfs import sheet_pdf
from forms.paper.sheets import Sheet
from forms.views.opening import asked_day, download, open_form, typed_date, typed_reason
from forms.wording import change_wording, read_wording, wording_csv
from rulebook.access import require
from rulebook.content import tidy_text
from rulebook.files.decoding import decode_and_tell, guess_in_words
from rulebook.refusals import Refused

FILE_BYTES = 1024 * 1024


def wording(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "forms.change_wording")
    day = asked_day(request) or timezone.localdate()
    version, problem = open_form(request, code, day), ""
    if request.method == "POST":
        try:
            return _save_wording(request, version)
        except Refused as refusal:
            problem = str(refusal)
    approved = version.approved_texts
    context = {
        "version": version,
        "day": day,
        "texts": [(k, request.POST.get(f"text:{k}", text), k in approved) for k, text in version.form.wording.items()],
        "history": _history(version.code),
        "problem": problem,
        "typed": request.POST,
    }
    return render(request, "forms/administering/wording.html", context, status=400 if problem else 200)


def _save_wording(request: HttpRequest, version: Version) -> HttpResponse:
    valid_from, reason = typed_date(request), typed_reason(request)
    if "load" in request.POST:
        upload = _upload(request)
        texts = read_wording(version.form, upload.read(), upload.name or "", partial(messages.warning, request))
    elif request.POST.get("seen") != version.stamp:
        raise Refused(_("Someone changed this wording while you were editing. Compare it with yours, then save again."))
    else:
        typed = {key: tidy_text(request.POST.get(f"text:{key}", text)) for key, text in version.form.wording.items()}
        texts = {key: text for key, text in typed.items() if text != version.form.wording[key]}
    change_wording(version.code, texts, valid_from, by=request.user, reason=reason)
    messages.success(request, _("The wording is saved, and prints from %s.") % valid_from)
    if later := Wording.objects.filter(code=version.code, valid_from__gt=valid_from).order_by("valid_from").first():
        messages.warning(
            request, _("The wording of %s replaces it from that day, and was not changed.") % later.valid_from
        )
    return redirect(f"{reverse('form_wording', args=[version.code])}?on={valid_from}")


def _history(code: str) -> list[Any]:
    trails = (model.history.filter(code=code).select_related("history_user") for model in (Definition, Wording))
    return sorted((entry for trail in trails for entry in trail), key=lambda entry: entry.history_date, reverse=True)


def _upload(request: HttpRequest) -> UploadedFile:
    upload = request.FILES.get("file")
    if upload is None:
        raise Refused(_("Choose a file."))
    if (upload.size or 0) > FILE_BYTES:
        raise Refused(_("%s is larger than the limit of 1 MB.") % upload.name)
    return upload


@require_safe
def wording_file(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "forms.change_wording")
    version = open_form(request, code, asked_day(request))
    return download(wording_csv(version.form), f"{version.code}-wording", "csv")


@require_safe
def definition_file(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "forms.change_wording")
    version = open_form(request, code, asked_day(request))
    return download(version.definition.source, version.code, "yaml")


def upload_definition(request: HttpRequest) -> HttpResponse:
    require(request.user, "forms.change_wording")
    sent = request.POST
    context: dict[str, Any] = {"source": sent.get("source", ""), "typed": sent, "day": timezone.localdate()}
    if request.method == "POST":
        try:
            if "file" in request.FILES:
                context["source"], guessed = decode_and_tell(_upload(request).read())
                if guessed:
                    messages.warning(request, guess_in_words(guessed))
            form = preview_definition(context["source"], by=request.user)
            if "pdf" in sent:
                return download(sheet_pdf(Sheet(form, form.has_builtin_wording)), f"{form.code}-preview", "pdf")
            context["sheet"] = Sheet(form, form.has_builtin_wording)
            context["replaces"] = Definition.objects.filter(code=form.code).exists()
            if "save" in sent and "file" not in request.FILES:  # a file is always shown first
                valid_from, reason = typed_date(request), typed_reason(request)
                add_definition(context["source"], valid_from, by=request.user, reason=reason)
                messages.success(
                    request, _("%(form)s is in use from %(day)s.") % {"form": form.title, "day": valid_from}
                )
                return redirect(f"{reverse('form', args=[form.code])}?on={valid_from}")
        except Refused as refusal:
            context["problem"] = str(refusal)
    return render(request, "forms/administering/upload.html", context, status=400 if "problem" in context else 200)
