"""The controls with which an author corrects a document's profile."""

import re
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rulebook.content import one_line
from rulebook.importing.profiles.as_yaml import profile_as_data, profile_from_data
from rulebook.importing.profiles.describing import language_name
from rulebook.importing.profiles.profile import PARTS, ROLE_PLACES, SIDE_HEADINGS, Level, Profile
from rulebook.languages.files import languages
from rulebook.refusals import Refused

SPARE_LEVELS = 1
LISTS = ("side_headings", "role_places", "apart")


def _ticks(label: Any, choices: dict[str, str]) -> forms.MultipleChoiceField:
    named = [(value, capfirst(gettext_lazy(words))) for value, words in choices.items()]
    return forms.MultipleChoiceField(label=label, choices=named, widget=forms.CheckboxSelectMultiple, required=False)


def _lines(label: Any, help_text: Any) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, widget=forms.Textarea({"rows": 3}), required=False)


class ProfileForm(forms.Form):
    prefix = "profile"

    modules = forms.BooleanField(label=gettext_lazy("Numbers start again in each module"), required=False)
    roles = _lines(gettext_lazy("Roles"), gettext_lazy("One a line. With none, every rule is for everyone."))
    role_places = _ticks(gettext_lazy("Where roles stand"), ROLE_PLACES)
    side_headings = _ticks(gettext_lazy("Short lines that are headings"), SIDE_HEADINGS)
    apart = _ticks(gettext_lazy("Parts that are no rules"), PARTS)
    furniture = _lines(gettext_lazy("Headers and footers"), gettext_lazy("One a line. Write # for each figure."))
    language = forms.ChoiceField(label=gettext_lazy("Language"), required=False)

    def __init__(self, data: Any, profile: Profile) -> None:
        initial = {name: list(getattr(profile, name) or ()) for name in LISTS}
        lines = {name: "\n".join(getattr(profile, name) or ()) for name in ("roles", "furniture")}
        super().__init__(data, initial=initial | lines | {"modules": profile.modules, "language": profile.language})
        self.profile = profile
        names = {code: language_name(code) for code in languages()}
        names.setdefault(profile.language or "", profile.language or _("Not known"))
        self.fields["language"].choices = sorted(names.items(), key=lambda pair: pair[1])  # type: ignore[attr-defined]
        self.level_count = len(profile.numbering or ()) + SPARE_LEVELS
        for index, level in enumerate([*(profile.numbering or ()), *[Level("")] * SPARE_LEVELS]):
            self.fields |= {
                f"like_{index}": forms.CharField(label=_("A number like"), initial=level.like, required=False),
                f"within_{index}": forms.CharField(label=_("Starts again under"), initial=level.within, required=False),
                f"serial_{index}": forms.BooleanField(
                    label=_("In no order"), initial=not level.ordered, required=False
                ),
            }

    def levels(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}_{index}"] for part in ("like", "within", "serial")] for index in range(self.level_count)]

    def clean(self) -> None:
        typed = self.cleaned_data
        if self.errors:
            return
        data = {name: typed[name] for name in (*LISTS, "modules", "language")}
        data |= {name: list(map(one_line, re.split("[\r\n]+", typed[name]))) for name in ("roles", "furniture")}
        data["numbering"] = [
            {"like": typed[f"like_{i}"], "within": typed[f"within_{i}"], "ordered": not typed[f"serial_{i}"]}
            for i in range(self.level_count)
            if typed[f"like_{i}"]
        ]
        try:
            self.corrected = profile_as_data(profile_from_data(data))
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def corrections(self) -> dict[str, Any]:
        """Only what was changed: the rest is worked out again in its light."""
        shown = profile_as_data(self.profile)
        return {name: value for name, value in self.corrected.items() if _differs(name, value, shown.get(name))}


def _differs(name: str, typed: Any, shown: Any) -> bool:
    return set(typed) != set(shown or ()) if name in LISTS else (typed or None) != (shown or None)
