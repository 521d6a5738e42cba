"""Quantities, obligations and negations as patterns, from the languages' files."""

import re
from functools import lru_cache
from typing import Literal

from rulebook.languages.files import code_of, known_of, languages
from rulebook.languages.scripts import is_beyond_latin, spaced_letter
from rulebook.languages.telling import is_another_language, is_unread, likeliest, words_of
from rulebook.languages.words import NEVER, any_word, one_of, words_at
from rulebook.text.quantities import unit_pattern

What = Literal["quantity", "obligation", "negation"]

FIGURE = r"[-+−±]?\d{1,9}(?:[.,:'’٫٬．，]\d{1,9}|\s\d{3}\b){0,4}"
# What each needs of a language's file.
NEEDS: dict[What, tuple[str, ...]] = {
    "quantity": ("quantities.numbers", "quantities.units"),
    "obligation": ("obligations",),
    "negation": ("negations",),
}


def is_watched(what: What, language: str) -> bool:
    return all(known_of(language, path) for path in NEEDS[what])


def unwatched(text: str, language: str) -> list[What]:
    """What could change in this text with no alert, for want of its language's words."""
    if lacking := [what for what in NEEDS if language and not is_watched(what, language)]:
        return lacking
    words = words_of(text)
    is_unknown = is_unread(words) or all(is_another_language(words, code) for code in (likeliest(text), "en"))
    return list(NEEDS) if is_unknown else []


def watched_in(old: str, new: str, language: str) -> dict[What, re.Pattern[str]]:
    home = {likeliest(old), likeliest(new), *([code_of(language)] if language else [])}
    return _patterns(tuple(sorted(home)), is_beyond_latin(old + new))


@lru_cache(maxsize=32)
def _patterns(home: tuple[str, ...], is_wide: bool) -> dict[What, re.Pattern[str]]:
    letter = spaced_letter() if is_wide else r"\w"
    edge = rf"(?:(?<!{letter})|(?!{letter}))"  # anywhere but inside a word, so that "n'" is found before "est"
    numbered = rf"(?!{any_word('citations.number_signs', home=home)}\s?\d)"  # "no. 5"
    patterns: dict[What, str] = {
        "quantity": _quantity(home, is_wide, letter, edge),
        "obligation": edge + any_word("obligations", home=home) + edge,
        "negation": edge + numbered + any_word("negations", home=home) + edge,
    }
    return {what: re.compile(pattern, re.IGNORECASE) for what, pattern in patterns.items()}


def _quantity(home: tuple[str, ...], is_wide: bool, letter: str, edge: str) -> str:
    """A figure alone in a table's cell has its unit in the header. Where units are not known, any figure counts."""
    amount = rf"(?:{FIGURE}|(?:{'|'.join(_number_words(code, home) for code in languages())}){edge})"
    bound = rf"(?:(?:[<>≤≥]=?|{any_word('quantities.bounds', home=home)})\s?)?"
    second = rf"(?:\s?(?:[-–]|{any_word('citations.either', 'citations.ranges', home=home)})\s?{amount})?"
    unit = unit_pattern(*home, end=rf"(?!{letter}|/)")
    start = rf"(?<!{letter})(?<![.,])"
    is_unknown = is_wide or not all(is_watched("quantity", code) for code in home)
    return rf"{start}{bound}{amount}{second}[\s-]?{unit}|^{FIGURE}$" + f"|{start}{FIGURE}" * is_unknown


def _number_words(code: str, home: tuple[str, ...]) -> str:
    """Such as "twenty-five", "femogtyve" and "cent vingt"."""
    word, joiner = (one_of(words_at(code, f"quantities.{part}", home)) for part in ("numbers", "joiners"))
    if word == NEVER:
        return word
    return rf"{word}(?:[\s-]?(?:{joiner}[\s-]?)?{word}){{0,6}}"
