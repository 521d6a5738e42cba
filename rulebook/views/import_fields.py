"""The forms of the upload page."""

import re
from collections import Counter
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from rulebook.access import Actor, may
from rulebook.content import EVERYONE, fold
from rulebook.editing.books import CODE, LANGUAGE
from rulebook.files.containers import refuse_size
from rulebook.importing.books import Preview
from rulebook.importing.sources import ENDINGS
from rulebook.refusals import Refused
from rulebook.roles import role_spellings
from rulebook.views.authoring.fields import BookForm, DraftForm

ENCODINGS = [
    ("", gettext_lazy("Detect it")),
    ("cp1252", gettext_lazy("Western European (Windows-1252)")),
    ("cp1250", gettext_lazy("Central European (Windows-1250)")),
    ("iso-8859-2", gettext_lazy("Central European (ISO 8859-2)")),
    ("cp1251", gettext_lazy("Cyrillic (Windows-1251)")),
    ("cp850", gettext_lazy("DOS (code page 850)")),
    ("mac_roman", gettext_lazy("Macintosh")),
]
MOST_ROLES_TO_MAP = 200  # more would pass Django's limit on the fields of a form


class UploadForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("File"),
        max_length=255,
        help_text=gettext_lazy(
            "Word, PDF with a text layer, HTML, Markdown, text, CSV, Excel or JSON, or a zip of chapters, up to 50 MB."
        ),
        widget=forms.FileInput({"accept": ",".join(ENDINGS)}),
    )
    book = forms.RegexField(
        re.compile(rf"\A{CODE.pattern}\Z", CODE.flags),
        strip=True,
        label=gettext_lazy("Book code"),
        help_text=gettext_lazy("A new code makes a new book. The code of an existing book makes its next draft."),
        error_messages={"invalid": gettext_lazy("Use up to 40 letters, digits, dots and hyphens.")},
        widget=forms.TextInput({"list": "codes", "autocapitalize": "characters", "autocomplete": "off"}),
    )
    encoding = forms.ChoiceField(label=gettext_lazy("Encoding of a text file"), choices=ENCODINGS, required=False)

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        try:
            refuse_size(file.size or 0, file.name or "")
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return file


class SaveForm(forms.Form):
    BOOK_FIELDS = ("title", "language", "time_zone", "is_public")

    def __init__(self, data: Any, preview: Preview, filename: str, by: Actor = None) -> None:
        manuscript = preview.manuscript
        initial = {"title": filename.rpartition(".")[0], "language": "en", "time_zone": "UTC"} | manuscript.book
        super().__init__(data, initial=initial | {"label": preview.label, "valid_from": preview.plan.valid_from})
        self.fields |= {} if preview.book else {name: BookForm().fields[name] for name in self.BOOK_FIELDS}
        if not may(by, "rulebook.administer"):
            self.fields.pop("is_public", None)
        self.fields |= {name: DraftForm().fields[name] for name in ("label", "valid_from")}
        known = role_spellings()
        existing = sorted({role.name for role, _spelling in known.values()})
        uses = Counter(role for rule in manuscript.rules for role in rule.content.roles if fold(role) not in EVERYONE)
        self.role_names = {
            f"role_{index}": name for index, (name, _n) in enumerate(uses.most_common(MOST_ROLES_TO_MAP))
        }
        for field, name in self.role_names.items():
            own = known[fold(name)][0].name if fold(name) in known else ""
            first = _("The existing role %s") % own if own else _("A new role")
            self.fields[field] = forms.ChoiceField(
                label=ngettext("%(role)s (%(n)d rule)", "%(role)s (%(n)d rules)", uses[name])
                % {"role": name, "n": uses[name]},
                choices=[("", first), *((role, role) for role in existing if role != own), ("All", _("Everyone"))],
                required=False,
            )

    def clean_language(self) -> str:
        if not LANGUAGE.fullmatch(language := str(self.cleaned_data["language"])):
            raise forms.ValidationError(_("Use a language code such as en, it or da."))
        return language

    def edition_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.role_names]

    def role_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.role_names]

    def options(self) -> dict[str, Any]:
        """For `save_manuscript`, as JSON."""
        typed = self.cleaned_data
        return {
            "label": typed["label"],
            "valid_from": typed["valid_from"] and typed["valid_from"].isoformat(),
            "roles": {name: typed[field] for field, name in self.role_names.items() if typed[field]},
            "settings": {name: typed[name] for name in self.BOOK_FIELDS if name in typed},
        }
