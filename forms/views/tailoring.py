"""An administrator's pages: the railway's settings, and a form's fields and number."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from forms.catalogue import every_form
from forms.engine.definition import Form
from forms.models import Settings
from forms.shipped import example_source
from forms.tailoring import adapt_form, change_settings, dispensable, hidden_in, may_renumber, whole_form
from forms.views.opening import asked_day, download, open_form, typed_date, typed_reason
from rulebook.access import require
from rulebook.refusals import Refused
from rulebook.views.opening import whole_number

CHANGES_LISTED = 50


def settings(request: HttpRequest) -> HttpResponse:
    require(request.user, "forms.change_wording")
    sent, problem = request.POST, ""
    if request.method == "POST":
        listed = set(sent.getlist("listed"))
        try:
            change_settings(
                by=request.user,
                stop_revokes="stop_revokes" in sent,
                quoting_supersedes="quoting_supersedes" in sent,
                switched_off=(listed - set(sent.getlist("in_use"))) | (set(Settings.in_force().switched_off) - listed),
                reason=typed_reason(request),
                seen=whole_number(sent.get("seen", "")) or 0,
            )
        except Refused as refusal:
            problem = str(refusal)
        else:
            messages.success(request, _("The settings are saved. They apply to forms issued from now on."))
            return redirect("form_settings")
    context = {
        "settings": Settings.in_force(),
        "versions": every_form(by=request.user),
        "history": Settings.objects.order_by("-pk")[:CHANGES_LISTED],
        "problem": problem,
        "typed": sent,
    }
    return render(request, "forms/administering/settings.html", context, status=400 if problem else 200)


def fields(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "forms.change_wording")
    day = asked_day(request) or timezone.localdate()
    version, sent, problem = open_form(request, code, day), request.POST, ""
    hidden = sent.getlist("hide") if sent else hidden_in(version)
    if request.method == "POST":
        try:
            valid_from, number = typed_date(request), sent.get("number", "")
            if open_form(request, code, valid_from).definition.stamp.hex != sent.get("seen"):
                raise Refused(_("On %s the form has another definition than this page shows.") % valid_from)
            adapt_form(code, valid_from, by=request.user, hide=hidden, number=number, reason=typed_reason(request))
        except Refused as refusal:
            problem = str(refusal)
        else:
            messages.success(
                request, _("%(form)s is in use from %(day)s.") % {"form": version.title, "day": valid_from}
            )
            return redirect(f"{reverse('form', args=[version.code])}?on={valid_from}")
    whole = whole_form(version)
    offered = {*dispensable(whole), *hidden_in(version)}
    keys = [key for key in whole.owners if key in offered]
    context = {
        "version": version,
        "day": day,
        "fields": [(key, whole.code_of(key), _label(whole, key), key in hidden) for key in keys],
        "may_renumber": may_renumber(version.form),
        "problem": problem,
        "typed": sent,
    }
    return render(request, "forms/administering/fields.html", context, status=400 if problem else 200)


def _label(form: Form, key: str) -> str:
    text = form.caption(form.blanks[key]) if key in form.blanks else form.wording[key]
    return form.unfilled(text, form.owners[key])


@require_safe
def example(request: HttpRequest) -> HttpResponse:
    require(request.user, "forms.change_wording")
    return download(example_source(), "orf-oi-1", "yaml")
