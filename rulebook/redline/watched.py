"""Quantities, obligations and negations as patterns, from the languages' files."""

import re
from functools import lru_cache
from typing import Literal

from rulebook.languages.files import code_of, known_of, languages
from rulebook.languages.scripts import is_beyond_latin, spaced_letter
from rulebook.languages.telling import is_another_language, is_unread, likeliest, words_of
from rulebook.languages.words import NEVER, any_word, one_of, words_at
from rulebook.text.quantities import SYMBOLS

What = Literal["quantity", "obligation", "negation"]

FIGURE = r"[-+−±]?\d{1,9}(?:[.,:'’٫٬．，]\d{1,9}|\s\d{3}\b){0,4}"
CLOCK = r"\d\d?:\d\d\b"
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
    return _patterns(tuple(sorted(home)), is_beyond_latin(old + new), bool(language) and len(home) == 1)


@lru_cache(maxsize=32)
def _patterns(home: tuple[str, ...], is_wide: bool, is_sure: bool) -> dict[What, re.Pattern[str]]:
    """They are for text in small letters: ignoring case would make them several times slower.

    Where book and text agree on the language, it `is_sure`, and other languages' number words need not be compiled.
    """

    def words(*paths: str) -> str:
        return any_word(*paths, home=home).lower()

    letter = spaced_letter() if is_wide else r"\w"
    start, end = rf"(?<!{letter})", rf"(?:(?<!{letter})|(?!{letter}))"  # "n'" ends where "est" begins
    edge = end if is_wide else start
    spelt = "|".join(_number_words(code, home) for code in (home if is_sure else languages()))
    amount = rf"(?:{FIGURE}|(?:{spelt}){end})"
    bound = rf"(?:(?:[<>≤≥]=?|{words('quantities.bounds')})\s?)?"
    second = rf"(?:\s?(?:[-–]|{words('citations.either', 'citations.ranges')})\s?{amount})?"
    unit = rf"(?:[%‰]|(?:{words('quantities.units', 'quantities.counted')}|{SYMBOLS.lower()})(?!{letter}|/))"
    # A figure alone in a table's cell has its unit in the header. Where units are not known, any figure counts.
    is_unknown = is_wide or not all(is_watched("quantity", code) for code in home)
    alone = rf"{start}(?<![.,]){FIGURE}" if is_unknown else f"^{FIGURE}$"
    phrases = one_of(phrase for code in home for phrase in words_at(code, "quantities.phrases", home))
    other = rf"{bound}{phrases.lower().replace(re.escape('#'), FIGURE + second)}{end}|{CLOCK}"
    numbered = rf"(?!{words('citations.number_signs')}\s?\d)"  # "no. 5"
    return {
        "quantity": re.compile(rf"{start}(?<![.,])(?:{bound}{amount}{second}[\s-]?{unit}|{other})|{alone}"),
        "obligation": re.compile(edge + words("obligations") + end),
        "negation": re.compile(edge + numbered + words("negations") + end),
    }


def _number_words(code: str, home: tuple[str, ...]) -> str:
    """Such as "twenty-five", "femogtyve" and "cent vingt". The word is written once, as it is slow to compile."""
    word, joiner = (one_of(words_at(code, f"quantities.{part}", home)).lower() for part in ("numbers", "joiners"))
    return word if word == NEVER else rf"(?=\w)(?:(?:(?<=\w)[\s-]?(?:{joiner}[\s-]?)?)?{word}){{1,7}}"
