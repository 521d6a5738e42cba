"""An administrator fits the forms to their railway: its settings, and a form's fields and number."""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date

import yaml
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.catalogue import Version, every_form, find_form
from forms.engine.adapting import hideable, without
from forms.engine.definition import Form
from forms.engine.source import as_texts, read_source
from forms.events import name_of
from forms.loading import EUROPEAN_NUMBERS, FIRST_NATIONAL_NUMBER, add_definition, preview_definition
from forms.models import Definition, Settings, worded_form
from rulebook.access import Actor, require
from rulebook.content import one_line
from rulebook.refusals import Refused
from rulebook.sealing import seal


@transaction.atomic
def change_settings(
    *,
    by: Actor,
    stop_revokes: bool | None = None,
    quoting_supersedes: bool | None = None,
    switched_off: Collection[str] | None = None,
    reason: str = "",
    seen: int | None = None,
) -> Settings:
    """What is left out stays. `seen` is the id of the settings that a page showed, or 0 for the defaults."""
    user, before = require(by, "forms.change_wording"), Settings.in_force()
    if seen is not None and seen != (before.pk or 0):
        raise Refused(_("Someone changed the settings meanwhile. These are theirs: make your change again."))
    if unknown := set(switched_off or ()) - set(Definition.objects.values_list("code", flat=True)):
        raise Refused(_("There is no form “%s”.") % min(unknown)[:60])
    after = Settings(
        stop_revokes=before.stop_revokes if stop_revokes is None else stop_revokes,
        quoting_supersedes=before.quoting_supersedes if quoting_supersedes is None else quoting_supersedes,
        switched_off=sorted(set(before.switched_off if switched_off is None else switched_off)),
        reason=one_line(reason),
        at=timezone.now(),
        by=user,
        by_name=name_of(user),
    )
    if (after.practice, after.switched_off) == (before.practice, before.switched_off):
        raise Refused(_("Those are the settings already. Nothing was saved."))
    after.save()
    seal([after])
    return after


def hidden_in(version: Version) -> list[str]:
    return as_texts(json.loads(version.definition.content).get("hide", []), "hide")


def whole_form(version: Version) -> Form:
    """With its hidden fields back in place."""
    return worded_form(Definition(content=json.dumps(json.loads(version.definition.content) | {"hide": []})), None)


def dispensable(form: Form) -> list[str]:
    """The keys that can be hidden, each by itself."""
    keys = []
    for key in hideable(form):
        with suppress(Refused):
            without(form, [key])
            keys.append(key)
    return keys


def may_renumber(form: Form) -> bool:
    return bool(form.number) and form.number not in EUROPEAN_NUMBERS


@transaction.atomic
def adapt_form(
    code: str, valid_from: date, *, by: Actor, hide: Collection[str] = (), number: str = "", reason: str = ""
) -> Definition:
    """Stores the definition of that day anew, as the operator's own, with exactly these fields hidden."""
    require(by, "forms.change_wording")
    version = find_form(code, valid_from, by=by)
    form, number = version.form, number.strip() or version.form.number
    if (number, set(hide)) == (form.number, set(hidden_in(version))):
        raise Refused(_("That is already the form on %s. Nothing was saved.") % valid_from)
    content = json.loads(json.dumps(read_source(version.definition.source))) | {"hide": list(hide)}
    if number != form.number:
        _check_number(form, number, valid_from)
        content |= {"number": number, "renumbered_from": content.get("renumbered_from", form.number)}
    if version.definition.is_builtin:
        content["builtin_wording"] = "true"
    source = yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=120)
    try:
        preview_definition(source, by=by)
    except Refused as refusal:  # its line is of a file that the administrator has never seen
        raise Refused(re.sub(r"^Line \d+: ", "", str(refusal))) from refusal
    return add_definition(source, valid_from, by=by, reason=reason)


def _check_number(form: Form, number: str, day: date) -> None:
    if not may_renumber(form):
        raise Refused(_("Only a national instruction can be renumbered."))
    if not re.fullmatch(r"[1-9][0-9]{1,2}", number) or int(number) < FIRST_NATIONAL_NUMBER:
        raise Refused(_("A national instruction has a number from %d to 999.") % FIRST_NATIONAL_NUMBER)
    for other in every_form(day, by=None):
        if other.form.number == number:
            raise Refused(_("%(number)s is the number of %(form)s.") % {"number": number, "form": other.title})
