"""Which forms there are, and the definition and wording of each on a day."""

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.engine.checking import is_asked
from forms.engine.definition import KINDS, PLACEHOLDER, Form
from forms.models import Definition, Settings, Wording, worded_form
from rulebook.access import Actor, readable_books
from rulebook.integrity.rows import altered_subjects
from rulebook.languages.saying import say
from rulebook.refusals import Refused

# The last in this order is in force: an operator's own definition outranks ours, whichever is the later.
PRECEDENCE = ("-is_builtin", "valid_from", "pk")


class NoSuchForm(Refused):
    pass


@dataclass(frozen=True, eq=False)
class Version:
    definition: Definition
    wording: Wording | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Version) and self.stamp == other.stamp

    def __hash__(self) -> int:
        return hash(self.stamp)

    @cached_property
    def form(self) -> Form:
        return worded_form(self.definition, self.wording)

    @cached_property
    def is_altered(self) -> bool:
        """Whether its definition or its wording does not match its seal."""
        return bool(altered_subjects(row for row in (self.definition, self.wording) if row))

    @property
    def code(self) -> str:
        return self.definition.code

    @property
    def title(self) -> str:
        return self.form.title

    @property
    def stamp(self) -> str:
        return f"{self.definition.stamp.hex}{self.wording.stamp.hex if self.wording else ''}"

    @property
    def approved_texts(self) -> dict[str, str]:
        texts = self.wording.texts if self.wording else {}
        return {key: text for key, text in self.form.wording.items() if texts.get(key) == text}

    @property
    def is_worded_by_us(self) -> bool:
        return self.definition.is_builtin or self.form.has_builtin_wording

    @property
    def has_builtin_wording(self) -> bool:
        """Also when a newer definition has no place for some approved text, so that nobody takes it for approved."""
        is_approved = self.wording is not None and 0 < len(self.wording.texts) == len(self.approved_texts)
        return self.is_worded_by_us and not is_approved

    @property
    def builtin_keys(self) -> list[str]:
        """The texts that are still ours, on a form that no longer says so in its footer."""
        if self.has_builtin_wording or not self.is_worded_by_us:
            return []
        approved = self.approved_texts
        return [key for key, text in self.form.wording.items() if key not in approved and PLACEHOLDER.sub("", text)]

    def as_json(self) -> dict[str, Any]:
        form = self.form
        return {
            "code": form.code,
            "title": form.title,
            "subject": form.subject,
            "kind": form.kind,
            "language": form.language,
            "effect": form.conduct.effect or "instructs",
            "builtin_wording": self.has_builtin_wording,
            "fields": [_field_json(form, key) for key in form.owners],
            "constraints": [
                {
                    each.test: list(map(str, each.terms)),
                    "when": list(map(str, each.condition.when)),
                    "unless": list(map(str, each.condition.unless)),
                }
                for each in form.constraints
            ],
        }


def _field_json(form: Form, key: str) -> dict[str, Any]:
    item, blank = form.owners[key], form.blanks.get(key)
    if blank is None:
        return {"key": key, "type": "tick", "label": form.wording[key]}
    return {
        "key": key,
        "type": blank.type,
        "label": form.unfilled(form.caption(blank), item),
        "tick": item.key if item.has_tick else None,
        "role": blank.role or None,
        "typed": is_asked(form, blank, "issue"),
        "optional": blank.is_optional,
        "choices": form.options(blank),
    }


def require_reader(by: Actor) -> None:
    if by is not None and not by.is_authenticated and not readable_books(by).exists():
        raise PermissionDenied


def list_forms(day: date | None = None, *, by: Actor) -> list[Version]:
    """Those in use."""
    switched_off = Settings.in_force().switched_off
    return [version for version in every_form(day, by=by) if version.code not in switched_off]


def require_in_use(version: Version, settings: Settings) -> None:
    if version.code in settings.switched_off:
        raise Refused(_("%s is switched off: this railway does not use it.") % version.title)


def every_form(day: date | None = None, *, by: Actor) -> list[Version]:
    require_reader(by)
    day = day or timezone.localdate()
    definitions = {row.code: row for row in Definition.objects.filter(valid_from__lte=day).order_by(*PRECEDENCE)}
    wordings = {row.code: row for row in Wording.objects.filter(valid_from__lte=day).order_by("valid_from", "pk")}
    versions = [Version(row, wordings.get(code)) for code, row in definitions.items()]
    return sorted(versions, key=lambda each: (KINDS.index(each.form.kind), int(each.form.number or 1000), each.code))


def days_of_change(after: date) -> list[date]:
    """The later days on which some form gets a new definition or wording."""
    tables = (Definition.objects, Wording.objects)
    return sorted(
        {day for rows in tables for day in rows.filter(valid_from__gt=after).values_list("valid_from", flat=True)}
    )


def find_form(code: str, day: date | None = None, *, by: Actor) -> Version:
    require_reader(by)
    code, day = code.strip().lower(), day or timezone.localdate()
    wanted = {"code": code if code.isprintable() else "", "valid_from__lte": day}
    if definition := Definition.objects.filter(**wanted).order_by(*PRECEDENCE).last():
        return Version(definition, Wording.objects.filter(**wanted).order_by("valid_from", "pk").last())
    codes = ", ".join(version.code for version in list_forms(day, by=by))
    known = say("The forms are: %(codes)s.", codes=codes) if codes else say("No form is loaded: run `lineside setup`.")
    raise NoSuchForm(say("There is no form “%(code)s” on %(day)s.", code=code[:60], day=day) + f" {known}")


def stamped_form(code: str, stamp: str, *, by: Actor) -> Version:
    """The version that a screen showed, however long ago. Today's, if this database never had that one."""
    stamps = re.findall("[0-9a-f]{32}", stamp)[:2]
    if stamps and (definition := Definition.objects.filter(stamp=stamps[0]).first()) and definition.code == code:
        require_reader(by)
        return Version(definition, Wording.objects.filter(code=code, stamp__in=stamps[1:]).first())
    return find_form(code, by=by)
