"""The definitions that come with Lineside, as files."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.conf import settings

from forms.engine.conditions import Condition
from forms.engine.definition import Conduct, Form
from forms.engine.parsing import parse_definition
from forms.engine.source import read_source, with_blocks


@lru_cache(maxsize=1)
def builtin_definitions() -> list[tuple[str, str, str]]:
    """The code, content and source of each."""
    sources = [path.read_text("utf-8") for path in sorted((settings.FIXTURES_DIR / "forms").glob("*.yaml"))]
    contents = [with_blocks(read_source(source), shipped_block) for source in sources]
    return [(parse_definition(c).code, json.dumps(c), source) for c, source in zip(contents, sources, strict=True)]


def shipped_block(name: str) -> dict[str, Any] | None:
    for path in (settings.FIXTURES_DIR / "forms" / "blocks").glob("*.yaml"):
        if path.stem == name:
            # Through JSON, to shed line numbers that a refusal would pass off as the definition's own.
            return json.loads(json.dumps(read_source(path.read_text("utf-8"))))
    return None


def example_source() -> str:
    return (settings.FIXTURES_DIR / "forms" / "examples" / "orf-oi-1.yaml").read_text("utf-8")


def with_conduct(form: Form) -> Form:
    """A definition that states no `effect`, as none did in 1.0.0, does what our form of the same code does."""
    if form.conduct.effect or not form.is_read_back:
        return form
    for code, content, _ in builtin_definitions():
        if code == form.code:
            ours = parse_definition(json.loads(content)).conduct
            # Under other codes, our condition could never hold, and an authority would escape suspension.
            fits = all(term.key in form.owners for term in ours.condition.terms)
            condition, points = ours.condition if fits else Condition(), ours.points + form.conduct.points
            return replace(form, conduct=replace(ours, condition=condition, points=points))
    effect = "revokes" if "revokes" in form.roles else "authorises" if "oi-3" in form.revokes else "instructs"
    return replace(form, conduct=Conduct(effect, points=form.conduct.points, may_revoke=form.conduct.may_revoke))
