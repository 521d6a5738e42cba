"""What to say: the ticked items in order, digits one by one, letters in the phonetic alphabet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from forms.engine.conditions import Values
from forms.engine.definition import Blank, Form, Item
from forms.engine.values import CURRENT, as_worded
from rulebook.languages.files import known_of

SPELLED_TYPES = ("identifier", "marker", "train", "km", "speed", "metres", "number", "dispatch", "date", "time")
TOKEN = re.compile(r"(\w+(?:[-+./,:]\w+)*)")


@dataclass(frozen=True, slots=True)
class Phrase:
    text: str
    spoken: str = ""  # where the text is not read as it is written
    is_value: bool = False


@dataclass(frozen=True, slots=True)
class Line:
    code: str
    phrases: tuple[Phrase, ...]

    @property
    def written(self) -> str:
        return "".join(phrase.text for phrase in self.phrases)

    @property
    def spoken(self) -> str:
        return "".join(phrase.spoken or phrase.text for phrase in self.phrases)


def alphabet(language: str = "en") -> dict[str, str]:
    """The international one, with the letters that the language adds."""
    return {**known_of("en", "forms.alphabet"), **(known_of(language, "forms.alphabet") or {})}


@lru_cache(maxsize=32)
def _spoken(language: str) -> dict[str, str]:
    digits, signs = (known_of(language, path) or known_of("en", path) for path in ("forms.digits", "forms.signs"))
    return {**alphabet(language), **dict(zip("0123456789", digits, strict=True)), **signs}


def spell(text: str, language: str = "en") -> str:
    signs = _spoken(language)
    groups = [" ".join(signs.get(sign.upper(), sign) for sign in group) for group in re.split(r"[\s:,]+", text)]
    return ", ".join(filter(None, groups))


def dictation(form: Form, values: Values) -> list[Line]:
    return _lines(form, form.items, values)


def orders(form: Form, values: Values) -> list[Line]:
    """The dictation without header and footer. For a broadcast, this is the script to record."""
    return _lines(form, form.body, values)


def summary(form: Form, values: Values) -> str:
    texts = (line.written for line in orders(form, values))
    return " ".join(text if text.endswith((".", ":", ";", "!", "?")) else f"{text}." for text in texts)


def _lines(form: Form, items: tuple[Item, ...], values: Values) -> list[Line]:
    return [
        line
        for item in items
        if not (item.is_heading or item.is_for_issuer) and item.condition.holds(values)
        if item.key in values or not item.has_tick
        for line in _item_lines(form, item, values)
    ]


def _item_lines(form: Form, item: Item, values: Values) -> Iterator[Line]:
    boxes = [b for b in item.blanks if not b.is_inline and b.is_printed and b.key in values]
    if item.key not in form.wording:
        yield from (Line(box.code, tuple(_box(form, item, box, values))) for box in boxes)
    elif item.has_tick or not item.blanks or any(blank.key in values for blank in item.blanks):
        phrases = list(_sentence(form, item, form.wording[item.key], values))
        for index, box in enumerate(boxes):
            phrases += [Phrase(", " if index else " "), *_box(form, item, box, values)]
        yield Line(item.code, tuple(phrases))


def _box(form: Form, item: Item, blank: Blank, values: Values) -> Iterator[Phrase]:
    yield from _sentence(form, item, form.caption(blank), values)
    yield Phrase(" " if item.key in form.wording or form.caption(blank).endswith("?") else ": ")
    yield from _value(form, blank, values)


def _sentence(form: Form, item: Item, text: str, values: Values) -> Iterator[Phrase]:
    for note in form.texts("note"):  # a note's mark is for the eye
        text = text.replace(f" ({note})", "")
    for piece in form.pieces(text, item):
        yield from _running(piece, form.language) if isinstance(piece, str) else _value(form, piece, values)


def _value(form: Form, blank: Blank, values: Values) -> Iterator[Phrase]:
    value = str(values.get(blank.key, ""))
    if blank.type == "choice" or not value:
        yield Phrase(form.options(blank).get(value, "…"), is_value=True)
    elif blank.type in SPELLED_TYPES and value != CURRENT:
        said = value.replace("-", " ") if blank.type == "date" else value
        yield Phrase(value, spell(said, form.language), is_value=True)
    else:
        yield from _running(as_worded(form, blank, value), form.language, is_value=True)


def _running(text: str, language: str, is_value: bool = False) -> Iterator[Phrase]:
    """Words are read as words; whatever holds a digit is spelled."""
    words = ""
    for token in TOKEN.split(text):
        if re.search("[0-9]", token):
            if words:
                yield Phrase(words, is_value=is_value)
            yield Phrase(token, spell(token.replace(",", "."), language), is_value)
            words = ""
        else:
            words += token
    if words:
        yield Phrase(words, is_value=is_value)
