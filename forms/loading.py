"""Brings definitions in: the built-in ones from their files, and an operator's own."""

import json
import re
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from forms.engine.definition import Form
from forms.engine.parsing import parse_definition
from forms.engine.source import read_source, refusal, with_blocks
from forms.models import Definition
from forms.shipped import builtin_definitions, shipped_block, with_conduct
from rulebook.access import Actor, require
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.sealing import seal

ALWAYS = date(1900, 1, 1)  # the date of a built-in form's first version
FIRST_NATIONAL_NUMBER = 21
EUROPEAN_NUMBERS = tuple("123456789")
FIXED_EFFECTS = {"1": "authorises", "2": "authorises", "3": "stops", "7": "authorises"}
PAGE_NAMES = ("register", "live", "copies", "posts", "upload")  # they share /forms/ with the codes


@transaction.atomic
def load_builtin_definitions() -> int:
    """Stores those that are new or changed, and returns how many. An operator's own definition is left in force."""
    latest = {row.code: row for row in Definition.objects.filter(is_builtin=True).order_by("pk")}
    stored = []
    for code, content, source in builtin_definitions():
        before = latest.get(code)
        if before is None or before.content != content:
            day = timezone.localdate() if before else ALWAYS
            row = Definition(code=code, valid_from=day, content=content, source=source, is_builtin=True)
            stored.append(save_with_history(row, None, "Built in"))
    if stored:
        seal(stored)
    return len(stored)


def preview_definition(source: str, *, by: Actor) -> Form:
    require(by, "forms.change_wording")
    return with_conduct(_read(source)[0])


@transaction.atomic
def add_definition(source: str, valid_from: date, *, by: Actor, reason: str = "") -> Definition:
    user = require(by, "forms.change_wording")
    form, content = _read(source)
    row = Definition(code=form.code, valid_from=valid_from, content=json.dumps(content), source=source)
    seal([save_with_history(row, user, reason)])
    return row


def _read(source: str) -> tuple[Form, dict[str, Any]]:
    content = with_blocks(read_source(source), shipped_block)
    form = parse_definition(content)
    if form.code in PAGE_NAMES:
        raise refusal(
            content["code"], say("the code “%(code)s” is the name of a page. Choose another.", code=form.code)
        )
    if form.number in EUROPEAN_NUMBERS and form.code == f"oi-{form.number}":
        _check_meaning(form, content)
        return form, content
    in_code = re.fullmatch(r"oi-(\d+)", form.code)
    for key, number in (("code", in_code[1] if in_code else ""), ("number", form.number)):
        if number and int(number) < FIRST_NATIONAL_NUMBER:
            raise refusal(
                content[key],
                say(
                    "national forms start at %(first)s. Your own version of an instruction 1 to 9 keeps both its code"
                    " and its number, such as oi-1 and 1.",
                    first=FIRST_NATIONAL_NUMBER,
                ),
            )
    return form, content


def _check_meaning(form: Form, content: dict[str, Any]) -> None:
    """Its words and codes are the operator's. What it does is not: the board would show a train freer than it is."""
    if form.kind != "instruction":
        raise refusal(content["kind"], say("%(code)s is of the kind `instruction`.", code=form.code))
    effect = FIXED_EFFECTS.get(form.number)
    if effect and form.conduct.effect not in ("", effect):
        raise refusal(
            content["effect"],
            say("the `effect` of an instruction %(number)s is `%(effect)s`.", number=form.number, effect=effect),
        )
    if form.number == "4" and "revokes" not in form.roles:
        raise refusal(
            content["code"], say("an instruction 4 needs a blank with `role: revokes`, or it would end nothing.")
        )
