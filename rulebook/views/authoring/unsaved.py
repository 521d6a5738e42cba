"""Hands back what someone typed into a form that could not be saved."""

from contextlib import suppress
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from rulebook.refusals import Refused
from rulebook.views.opening import View
from rulebook.visual.round_trip import markdown_of

TYPED_FIELDS = ("title", "text", "summary", "reason", "note", "answer")


def keeps_typing(view: View) -> View:
    """An expired sign-in, a vanished draft or a refusal that the view does not show would throw the typing away."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            return view(request, **arguments)
        except (PermissionDenied, Http404, Refused) as error:
            typed = _typed(request)
            if not typed:
                raise
            why, status = _explained(request, error)
            return render(request, "rulebook/authoring/not_saved.html", {"typed": typed, "why": why}, status=status)

    return guarded


def _typed(request: HttpRequest) -> str:
    fields = {name: request.POST.get(name, "") for name in TYPED_FIELDS}
    if document := request.POST.get("document"):  # the visual editor is ahead of the text
        with suppress(Refused):
            fields["text"] = markdown_of(document, request.POST.get("opened", ""))
    return "\n\n".join(filter(None, fields.values()))


def _explained(request: HttpRequest, error: Exception) -> tuple[str, int]:
    if isinstance(error, Http404):
        return _("The draft or the rule is no longer there."), 404
    if isinstance(error, PermissionDenied):
        is_known = request.user.is_authenticated
        return _("Your account is not allowed to do this.") if is_known else _("Your sign-in has expired."), 403
    return str(error), 400
