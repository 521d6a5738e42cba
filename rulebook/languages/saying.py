"""Sentences in the reader's language, from Django's catalogues. Where Django is not set up, they are English."""

import sys
from collections.abc import Callable, Mapping
from typing import Any


class Said(str):
    """A sentence that keeps its `source`, which is JSON: what is stored can be said again to another reader."""

    source: dict[str, Any]


def say(text: str, /, **values: object) -> Said:
    """say("Rule %(number)s is empty.", number="4.1"). A value may itself have been said."""
    return say_again({"text": text, "values": _kept(values)})


def say_many(one: str, many: str, count: int, /, **values: object) -> Said:
    """Both wordings may use %(count)s."""
    return say_again({"text": one, "many": many, "count": count, "values": _kept({"count": count, **values})})


def later(text: str) -> str:
    """Marks a constant for the catalogues. It is translated when it is given to `say`."""
    return text


def say_again(source: Mapping[str, Any]) -> Said:
    return _said(source, _wording)


def say_in_english(source: Mapping[str, Any]) -> Said:
    return _said(source, _english)


def _said(source: Mapping[str, Any], wording_of: Callable[[Mapping[str, Any]], str]) -> Said:
    values = {
        name: _said(value, wording_of) if isinstance(value, dict) else value for name, value in source["values"].items()
    }
    wording = wording_of(source)
    said = Said(wording % values if values else wording)
    said.source = dict(source)
    return said


def _kept(values: Mapping[str, object]) -> dict[str, object]:
    return {
        name: value.source if isinstance(value, Said) else value if isinstance(value, int | float) else str(value)
        for name, value in values.items()
    }


def _wording(source: Mapping[str, Any]) -> str:
    """A command activates no language, and so does not wait for the catalogues to load."""
    django = sys.modules.get("django.utils.translation.trans_real")
    if django is None or (django.get_language() or "en").startswith("en"):
        return _english(source)
    if "many" in source:
        return django.ngettext(source["text"], source["many"], source["count"])
    return django.gettext(source["text"])


def _english(source: Mapping[str, Any]) -> str:
    return source["text"] if source.get("count", 1) == 1 else source["many"]
