"""An administrator chooses the language of a form that has our built-in wording."""

import json
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import cache
from typing import Any

import yaml
from django.conf import settings
from django.db import transaction

from forms.catalogue import Version, find_form
from forms.engine.source import as_mapping, as_text, read_source
from forms.engine.translating import Table, translated
from forms.loading import add_definition
from forms.models import Definition
from forms.wording import change_wording
from rulebook.access import Actor, require
from rulebook.languages.files import code_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused


@cache
def builtin_wordings() -> dict[str, Table]:
    tables: dict[str, Table] = {"en": {}}
    for path in sorted((settings.FIXTURES_DIR / "forms" / "wording").glob("*.yaml")):
        try:
            texts = as_mapping(read_source(path.read_text("utf-8-sig")), path.name)
            tables[path.stem] = {str(key): str(as_text(text, key)) for key, text in texts.items()}
        except Refused as refusal:
            raise Refused(f"{path}: {refusal}") from refusal
    return tables


def other_languages(version: Version) -> list[str]:
    """Those that the form can be put into."""
    found = []
    for language in builtin_wordings():
        with suppress(Refused):
            _content_in(language, version)
            found.append(language)
    return found


@transaction.atomic
def choose_language(
    codes: Iterable[str], language: str, valid_from: date, *, by: Actor, drop_approved: bool = False, reason: str = ""
) -> list[Definition]:
    """Stores each form's definition of that day anew, in that language. Approved texts stay unless `drop_approved`."""
    require(by, "forms.change_wording")
    if language not in builtin_wordings():
        raise Refused(say("There is no built-in wording in “%(language)s”.", language=language[:20]))
    versions = [find_form(code, valid_from, by=by) for code in dict.fromkeys(codes)]
    if not versions:
        raise Refused(say("Tick at least one form."))
    versions = [version for version in versions if code_of(version.form.language) != language]
    if not versions:
        raise Refused(say("Those forms are in that language already on %(day)s. Nothing was saved.", day=valid_from))
    stored = []
    for version in versions:
        source = yaml.safe_dump(_content_in(language, version), sort_keys=False, allow_unicode=True, width=120)
        stored.append(add_definition(source, valid_from, by=by, reason=reason))
        if drop_approved and version.approved_texts:
            change_wording(version.code, dict.fromkeys(version.approved_texts, ""), valid_from, by=by, reason=reason)
    return stored


def _content_in(language: str, version: Version) -> dict[str, Any]:
    tables, present = builtin_wordings(), code_of(version.form.language)
    if not version.is_worded_by_us or present not in tables or present == language:
        raise Refused(say("%(form)s has no built-in wording in that language.", form=version.title))
    content = translated(json.loads(version.definition.content), language, tables[present], tables[language])
    return content | {"builtin_wording": "true"}
