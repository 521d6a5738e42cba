"""The Django forms of the authors' pages."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rulebook import limits
from rulebook.clocks.zones import time_zones
from rulebook.content import EVERYONE, Content, Local, fold
from rulebook.dates import parse_date
from rulebook.languages.everyone import everyone_in
from rulebook.models import Area, Book, Role
from rulebook.presenting import KIND_NAMES, SYMBOL_NAMES
from rulebook.refusals import Refused
from rulebook.roles import role_spellings
from rulebook.visual.round_trip import markdown_of


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows a refusal above the form, which keeps what was typed."""
    try:
        yield
    except Refused as refusal:
        form.add_error(None, str(refusal))


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")

    def to_python(self, value: Any) -> date | None:
        try:
            return value if isinstance(value, date) else parse_date(value) if value else None
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal


class BookForm(forms.Form):
    code = forms.CharField(label=_("Code"), max_length=40, help_text=_("Short, and permanent: people quote it."))
    title = forms.CharField(label=_("Title"), max_length=300)
    issuer = forms.CharField(label=_("Issued by"), max_length=200, required=False)
    language = forms.CharField(label=_("Language"), max_length=12, initial="en", help_text=_("en, it, da, de…"))
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=lambda: [(zone, zone) for zone in time_zones()],
        help_text=_("An edition comes into force at midnight here."),
    )
    caution = forms.CharField(
        label=_("Caution on every page"), max_length=200, required=False, help_text=_("Such as “For training only”.")
    )
    is_public = forms.BooleanField(label=_("Anyone may read it, without signing in"), required=False)
    needs_second_person = forms.BooleanField(
        label=_("The approver must have written no part of an edition"),
        required=False,
        initial=True,
        help_text=_("Switch this off only in a one-person installation. The record of each edition shows it."),
    )


class DraftForm(forms.Form):
    label = forms.CharField(label=_("Label"), max_length=60, help_text=_("Such as 2027-1."))
    valid_from = DayField(label=_("Valid from"), required=False, help_text=_("Needed before review."))
    summary = forms.CharField(
        label=_("Summary for readers"),
        widget=forms.Textarea(attrs={"rows": 5}),
        required=False,
        help_text=_("It heads the list of changes and every briefing."),
    )


class RuleForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    is_merged = forms.BooleanField(widget=forms.HiddenInput, required=False)  # with another's save, after a refusal
    # Where the visual editor was used last: its document, and the text that this was opened from.
    document = forms.CharField(widget=forms.HiddenInput, required=False)
    opened = forms.CharField(widget=forms.HiddenInput, required=False, strip=False)
    number = forms.CharField(label=_("Number"), max_length=limits.NUMBER_CHARACTERS, required=False)
    kind = forms.ChoiceField(label=_("Kind"), choices=KIND_NAMES.items())
    symbol = forms.ChoiceField(label=_("Symbol"), choices=[("", _("None")), *SYMBOL_NAMES.items()], required=False)
    title = forms.CharField(label=_("Title"), max_length=limits.TITLE_CHARACTERS, required=False)
    roles = forms.MultipleChoiceField(label=_("For the roles"), widget=forms.CheckboxSelectMultiple, required=False)
    new_role = forms.CharField(label=_("A role that is not listed"), max_length=limits.NAME_CHARACTERS, required=False)
    text = forms.CharField(label=_("Text"), widget=forms.Textarea(attrs={"rows": 8}), required=False, strip=False)
    reason = forms.CharField(label=_("Reason for the change"), max_length=2000, required=False)
    reuse_number = forms.BooleanField(label=_("Use this number all the same"), required=False)
    local_book = forms.ChoiceField(label=_("In the book"), required=False)
    local_number = forms.CharField(label=_("Supplements rule"), max_length=limits.NUMBER_CHARACTERS, required=False)
    areas = forms.MultipleChoiceField(label=_("In the areas"), widget=forms.CheckboxSelectMultiple, required=False)
    new_area = forms.CharField(label=_("An area that is not listed"), max_length=limits.NAME_CHARACTERS, required=False)
    starts_on = DayField(label=_("First day"), required=False)
    ends_on = DayField(label=_("Last day, if it lapses"), required=False)

    def __init__(self, data: Any, book: Book, content: Content, seen: str = "") -> None:
        local = content.local
        initial = {name: getattr(content, name) for name in ("number", "kind", "symbol", "title", "roles", "text")}
        initial |= {"seen": seen, "local_book": local.book if local else book.code}
        if local:
            initial |= {"local_number": local.number, "areas": local.areas}
            initial |= {"starts_on": local.starts_on, "ends_on": local.ends_on}
        super().__init__(data, initial=initial)
        self.before = content
        codes = [*Book.objects.values_list("code", flat=True), initial["local_book"]]
        self._offer("roles", self._role_names(data.getlist("roles") if data else [], book))
        self._offer("local_book", codes)
        self._offer("areas", [*Area.objects.values_list("name", flat=True), *initial.get("areas", ())])

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("document"):
            try:
                data["text"] = markdown_of(data["document"], data.get("opened", ""))
            except Refused as refusal:
                self.add_error("text", str(refusal))
        if any(data.get(name) for name in ("local_number", "areas", "new_area", "starts_on", "ends_on")):
            for name in ("local_book", "local_number", "starts_on"):
                if name in data and not data[name]:
                    self.add_error(name, _("A local instruction needs this."))
            if not (data.get("areas") or data.get("new_area") or self.before.local):
                self.add_error("new_area", _("Name at least one area."))

    def content(self) -> Content:
        data, local = self.cleaned_data, None
        if data["local_number"]:
            areas = _in_order(self.before.local.areas if self.before.local else (), data["areas"], data["new_area"])
            local = Local(data["local_book"], data["local_number"], areas, data["starts_on"], data["ends_on"])
        roles = _in_order(self.before.roles, data["roles"], data["new_role"])
        return Content(data["number"], data["kind"], data["title"], data["text"], roles, data["symbol"], local=local)

    def merged(self, book: Book, content: Content, theirs: Content) -> "RuleForm":
        """The form as if `content` had been typed into it."""
        fresh, data = RuleForm(None, book, content), QueryDict(mutable=True)
        for name, value in {**fresh.initial, "is_merged": True, "reason": self.cleaned_data["reason"]}.items():
            values = value if isinstance(value, tuple) else [value or ""]
            data.setlist(name, [str(each) for each in values])
        form = RuleForm(data, book, replace(content, roles=tuple(dict.fromkeys((*theirs.roles, *content.roles)))))
        if content.roles and (new := self.cleaned_data["new_role"]) and fold(new) not in role_spellings():
            data.setlist("roles", [role for role in content.roles if role != new])
            data["new_role"] = new
        if new := self.cleaned_data["new_area"]:
            data.setlist("areas", [area for area in data.getlist("areas") if area != new])
            data["new_area"] = new
        return form

    def _role_names(self, ticked: list[str], book: Book) -> list[str]:
        """A role that the rule prints under an alias or a former name is offered under that name."""
        spellings = role_spellings()
        own = [*self.before.roles, *(name for name in ticked if fold(name) in spellings)]
        printed: set[Role] = {spellings[fold(name)][0] for name in own if fold(name) in spellings}
        others = {role.name for role, _spelling in spellings.values() if role not in printed}
        everyone = everyone_in(book.language)
        posted = [name for name in ticked if fold(name) in EVERYONE]
        return [everyone, *sorted({*own, *others, *posted} - {everyone}, key=fold)]

    def _offer(self, name: str, choices: list[str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(choice, choice) for choice in dict.fromkeys(choices)]


class ProposalForm(forms.Form):
    reason = forms.CharField(label=_("What is wrong, or could be better?"), widget=forms.Textarea(attrs={"rows": 4}))
    text = forms.CharField(
        label=_("The wording that you suggest"),
        widget=forms.Textarea(attrs={"rows": 8}),
        required=False,
        help_text=_("Leave it as it is if you only want to point something out."),
    )


def _in_order(before: tuple[str, ...], ticked: list[str], typed: str) -> tuple[str, ...]:
    """Those that the rule had keep their order, so that ticking the same boxes is no change."""
    return tuple(dict.fromkeys([*(name for name in before if name in ticked), *ticked, *filter(None, [typed])]))
