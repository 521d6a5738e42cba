"""The administrator's page for the language of the built-in forms."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.catalogue import every_form
from forms.languages import builtin_wordings, choose_language, other_languages
from forms.models import Definition
from forms.views.opening import asked_day, typed_date, typed_reason
from rulebook.access import require
from rulebook.languages.files import known_of
from rulebook.refusals import Refused


def languages(request: HttpRequest) -> HttpResponse:
    require(request.user, "forms.change_wording")
    sent, problem = request.POST, ""
    if request.method == "POST":
        try:
            return _save(request)
        except Refused as refusal:
            problem = str(refusal)
    day = asked_day(request) or timezone.localdate()
    rows = [(each, _name(each.form.language), bool(other_languages(each))) for each in every_form(day, by=request.user)]
    context = {
        "day": day,
        "choices": [(code, _name(code)) for code in builtin_wordings()],
        "offered": [(version, name) for version, name, is_offered in rows if is_offered],
        "fixed": [(version, name) for version, name, is_offered in rows if not is_offered],
        "has_approved": any(version.approved_texts for version, _, is_offered in rows if is_offered),
        "ticked": sent.getlist("form"),
        "problem": problem,
        "typed": sent,
    }
    return render(request, "forms/administering/languages.html", context, status=400 if problem else 200)


def _save(request: HttpRequest) -> HttpResponse:
    sent, valid_from = request.POST, typed_date(request)
    stored = choose_language(
        sent.getlist("form"),
        sent.get("language", ""),
        valid_from,
        by=request.user,
        drop_approved="drop_approved" in sent,
        reason=typed_reason(request),
    )
    messages.success(request, _("The language is saved, and applies to forms issued from %s.") % valid_from)
    replacing = Definition.objects.filter(code__in=[row.code for row in stored], is_builtin=False)
    for later in replacing.filter(valid_from__gt=valid_from).order_by("valid_from"):
        warning = _("%(form)s has another definition from %(day)s, which was not changed.")
        messages.warning(request, warning % {"form": later.code, "day": later.valid_from})
    return redirect(f"{reverse('form_languages')}?on={valid_from}")


def _name(language: str) -> str:
    return known_of(language, "own_name") or known_of(language, "name") or language
