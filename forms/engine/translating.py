"""A definition with our built-in texts in another language. It stands alone, so an issued form never changes."""

from collections.abc import Callable, Mapping
from typing import Any

from forms.engine.source import as_texts
from rulebook.languages.saying import say
from rulebook.refusals import Refused

Table = Mapping[str, str]  # by English text, in which # is the form's number; empty for English itself
TEXTS = ("title", "subject", "situations", "delivery", "text", "label")
MAPS_OF_TEXTS = ("choices", "notes", "guide", "wording")
PARTS = ("head", "body", "foot")


def translated(content: dict[str, Any], language: str, source: Table, target: Table) -> dict[str, Any]:
    """`content` has its blocks in place, and is worded from `source`. Any other text is refused, never half done."""
    number = content.get("renumbered_from") or content.get("number") or "#"
    source, target = ({k.replace("#", number): v.replace("#", number) for k, v in t.items()} for t in (source, target))
    english = {text: key for key, text in source.items()} or {key: key for key in target}

    def known(text: str) -> str | None:
        key = english.get(text.strip())
        return target.get(key) if key and target else key

    def needed(text: str) -> str:
        if found := known(text):
            return found
        raise Refused(
            say("Lineside has no translation of “%(text)s”. Translate the definition itself.", text=text[:80])
        )

    names = as_texts(content.get("mentions", []), "mentions")
    mentions = list(dict.fromkeys([*names, *filter(None, map(known, names))]))
    return _reworded(content, needed) | {"language": language, "mentions": mentions}


def _reworded(table: dict[str, Any], word: Callable[[str], str]) -> dict[str, Any]:
    def value_of(key: str, value: Any) -> Any:
        if key in TEXTS:
            return word(value)
        if key in MAPS_OF_TEXTS:
            return {name: word(text) for name, text in value.items()}
        if key in PARTS:
            return [_reworded(item, word) for item in value]
        if key == "blanks":
            return {name: _reworded(spec, word) if isinstance(spec, dict) else spec for name, spec in value.items()}
        return value

    return {key: value_of(key, value) for key, value in table.items()}
