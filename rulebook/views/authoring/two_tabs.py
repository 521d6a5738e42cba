"""Lets a form notice that what it edits was saved by someone else, or in another tab, since it was opened."""

import json
from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from rulebook.content import tidy_text


def watch(form: forms.Form, stored: object) -> None:
    """Makes the form carry what it started from."""
    form.fields["seen"] = forms.CharField(widget=forms.HiddenInput, required=False)
    form.initial = {**form.initial, "seen": json.dumps(_stated(form, stored))}


def merged_fields(request: HttpRequest, form: forms.Form, stored: object) -> dict[str, Any] | None:
    """Each field as the side that changed it has it. Call it with `stored` locked.

    Where both did, nothing: the form then shows the other value beside the typed one, and saving again replaces it.
    """
    now, values = _stated(form, stored), dict(form.cleaned_data)
    seen = now
    with suppress(ValueError, TypeError, RecursionError):
        seen = now | json.loads(values.pop("seen"))
    form.data = data = request.POST.copy()
    data["seen"], kept = json.dumps(now), []
    for name in (name for name in now if now[name] != seen[name]):
        typed, label = _as_text(values[name]), form[name].label
        if typed == seen[name]:
            values[name], data[name] = getattr(stored, name), now[name]
            kept.append(f"“{label}”")
        elif typed != now[name]:
            message = _("Meanwhile this was saved as “%(theirs)s”. Save again to put yours in its place.")
            form.add_error(name, message % {"theirs": now[name]})
    if kept:
        messages.info(request, _("Changed elsewhere meanwhile, and kept: %(fields)s.") % {"fields": ", ".join(kept)})
    return None if form.errors else values


def _stated(form: forms.Form, stored: object) -> dict[str, str]:
    return {name: _as_text(getattr(stored, name)) for name in form.fields if name != "seen"}


def _as_text(value: object) -> str:
    return tidy_text(str(value or "")).strip()
