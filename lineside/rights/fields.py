"""What the forms that change rights have in common."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from rulebook import limits
from rulebook.content import fold
from rulebook.languages.groups import group_name
from rulebook.refusals import Refused
from rulebook.rights.recording import lock_rights
from rulebook.rights.setting import WouldLose

UNKNOWN_NAMED = 10


class Ticks(forms.ModelMultipleChoiceField):
    def __init__(self, rows: Any, **options: Any) -> None:
        super().__init__(rows, widget=forms.CheckboxSelectMultiple, required=False, **options)

    def label_from_instance(self, obj: Any) -> str:
        return group_name(obj.name) if isinstance(obj, Group) else str(obj)


class PeopleField(forms.CharField):
    """User names, since a railway has too many people to tick. It gives their ids."""

    widget = forms.Textarea(attrs={"rows": 2, "autocapitalize": "none", "spellcheck": "false"})

    def clean(self, value: Any) -> frozenset[int]:
        typed = list(filter(None, re.split(r"[\s,;]+", super().clean(value))))
        exact = dict(User.objects.values_list("username", "pk")) if typed else {}
        folded = {fold(name): pk for name, pk in exact.items()}
        ids = {name: exact.get(name) or folded.get(fold(name), 0) for name in typed}
        if unknown := [name[:40] for name, pk in ids.items() if not pk]:
            names = ", ".join(unknown[:UNKNOWN_NAMED])
            raise forms.ValidationError(_("No account has this user name: %(names)s.") % {"names": names})
        return frozenset(ids.values())


class ChangeForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)  # a digest of the rights that the page showed
    reason = forms.CharField(label=_("Reason, for the record"), max_length=limits.NOTE_CHARACTERS, required=False)
    warning: WouldLose | None = None

    @contextmanager
    def saving(self) -> Iterator[None]:
        """All or nothing. A refusal stands above the form, and so does a warning that is yet to be accepted."""
        try:
            with transaction.atomic():
                lock_rights()
                yield
        except WouldLose as warning:
            self.warning = warning
        except Refused as refusal:
            self.add_error(None, str(refusal))

    def refuse_unless_seen(self, digest: str) -> None:
        if self.cleaned_data["seen"] != digest:
            raise Refused(_("These rights were changed after you opened the page. Open it again."))
