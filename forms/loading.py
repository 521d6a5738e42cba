"""Brings definitions in: the built-in ones from their files, and an operator's own."""

import json
import re
from datetime import date
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from forms.engine.definition import Form
from forms.engine.parsing import parse_definition
from forms.engine.source import read_source, refusal, with_blocks
from forms.models import Definition
from rulebook.access import Actor, require
from rulebook.history import save_with_history
from rulebook.sealing import seal

ALWAYS = date(1900, 1, 1)  # the date of a built-in form's first version
FIRST_NATIONAL_NUMBER = 21
PAGE_NAMES = ("register", "live", "copies", "posts", "upload")  # they share /forms/ with the codes


@transaction.atomic
def load_builtin_definitions() -> int:
    """Stores those that are new or changed, and returns how many. An operator's own definition is left in force."""
    latest = {row.code: row for row in Definition.objects.order_by("pk")}
    stored = []
    for code, content, source in builtin_definitions():
        before = latest.get(code)
        if before is None or (before.is_builtin and before.content != content):
            day = timezone.localdate() if before else ALWAYS
            row = Definition(code=code, valid_from=day, content=content, source=source, is_builtin=True)
            stored.append(save_with_history(row, None, "Built in"))
    if stored:
        seal(stored)
    return len(stored)


def preview_definition(source: str, *, by: Actor) -> Form:
    require(by, "forms.change_wording")
    return _national(source)[0]


@transaction.atomic
def add_definition(source: str, valid_from: date, *, by: Actor, reason: str = "") -> Definition:
    user = require(by, "forms.change_wording")
    form, content = _national(source)
    row = Definition(code=form.code, valid_from=valid_from, content=json.dumps(content), source=source)
    seal([save_with_history(row, user, reason)])
    return row


def _national(source: str) -> tuple[Form, dict[str, Any]]:
    content = with_blocks(read_source(source), _block)
    form = parse_definition(content)
    if form.code in PAGE_NAMES:
        raise refusal(content["code"], f"the code “{form.code}” is the name of a page. Choose another.")
    in_code = re.fullmatch(r"oi-(\d+)", form.code)
    for key, number in (("code", in_code[1] if in_code else ""), ("number", form.number)):
        if number and int(number) < FIRST_NATIONAL_NUMBER:
            raise refusal(
                content[key],
                f"national forms start at {FIRST_NATIONAL_NUMBER}. The European Instructions have fixed fields: "
                "only their wording can be changed.",
            )
    return form, content


@lru_cache(maxsize=1)
def builtin_definitions() -> list[tuple[str, str, str]]:
    """The code, content and source of each."""
    sources = [path.read_text("utf-8") for path in sorted((settings.FIXTURES_DIR / "forms").glob("*.yaml"))]
    contents = [with_blocks(read_source(source), _block) for source in sources]
    return [(parse_definition(c).code, json.dumps(c), source) for c, source in zip(contents, sources, strict=True)]


def _block(name: str) -> dict[str, Any] | None:
    for path in (settings.FIXTURES_DIR / "forms" / "blocks").glob("*.yaml"):
        if path.stem == name:
            # Through JSON, to shed line numbers that a refusal would pass off as the definition's own.
            return json.loads(json.dumps(read_source(path.read_text("utf-8"))))
    return None
