"""What becomes of letters that cannot be printed: those that no font has, and those that run from right to left."""

import re
import unicodedata
from collections.abc import Collection
from html import unescape

from rulebook.languages.saying import say

RIGHT_TO_LEFT = r"\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
RIGHT_TO_LEFT_LANGUAGES = frozenset({"ar", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "ug", "ur", "yi"})
ANY_RIGHT_TO_LEFT = re.compile(f"[{RIGHT_TO_LEFT}]")
PHRASE = re.compile(f"[{RIGHT_TO_LEFT}](?:[ \"'{RIGHT_TO_LEFT}-]*[{RIGHT_TO_LEFT}])?")
LEFT_TO_RIGHT_LETTER = re.compile(rf"[^\W\d_{RIGHT_TO_LEFT}]")
BLOCK_EDGE = re.compile(r"</?(?:p|div|li|td|th|h\d|d[dt]|pre|title|br|text|tspan)\b[^>]*>")
TAG = re.compile(r"<[^>]*>")
# Letters and marks to Unicode, but of no script: indices, a keycap's frame, ℹ, emoji selectors, a formula's italics.
SIGNS = re.compile(r"[\u2070-\u209f\u20d0-\u214f\ufe00-\ufe0f\U0001d400-\U0001d7ff]")
MOST_NAMED = 8


class Unprintable(Exception):
    """From a layout process, which knows neither the place nor the reader's language. It holds the letters."""


def runs_leftward(language: str) -> bool:
    return language.lower().partition("-")[0] in RIGHT_TO_LEFT_LANGUAGES


def letters_among(characters: Collection[str]) -> str:
    """The rest are signs, such as a bullet from a private font, which no package would bring."""
    return SIGNS.sub("", "".join(character for character in characters if unicodedata.category(character)[0] in "LM"))


def code_of(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def spelt_out(html: str, characters: Collection[str]) -> str:
    return html.translate({ord(character): code_of(character) for character in characters}) if characters else html


def out_of_order(html: str) -> str:
    """The first phrase that would be printed in a wrong place, or nothing.

    WeasyPrint orders a line only within each piece of text, and from the left. That is right for a name by itself or
    within a sentence that runs rightward, and for nothing else.
    """
    for block in BLOCK_EDGE.split(html) if ANY_RIGHT_TO_LEFT.search(html) else ():
        words = unescape(TAG.sub("\0", block)).strip("\0 \n")
        if not (first := PHRASE.search(words)) or first[0] == words:
            continue
        stretches = LEFT_TO_RIGHT_LETTER.split(words)
        if PHRASE.search(stretches[0]):
            return first[0]
        for stretch in stretches:
            start = PHRASE.search(stretch)
            rest = stretch[start.end() :].partition("\0")[2] if start else ""
            if start and (PHRASE.search(rest) or re.search(r"\d", rest)):
                return start[0]
    return ""


def without_font(letters: str) -> str:
    is_eastern = any(unicodedata.east_asian_width(letter) in "WFH" for letter in letters)
    return say(
        "No font on the server has the letters %(letters)s. Install one that does, such as Debian’s package "
        "%(package)s, and restart Lineside. The Word file needs no such font.",
        letters=" ".join(letters[:MOST_NAMED]) + " …" * (len(letters) > MOST_NAMED),
        package="fonts-noto-cjk" if is_eastern else "fonts-noto-core",
    )


def leftward(phrase: str) -> str:
    return say(
        "Text that runs from right to left, such as “%(words)s”, would be printed with its words in the wrong order. "
        "Print it from the Word file, or from the browser.",
        words=phrase[:40],
    )


def note_on_codes(characters: Collection[str]) -> str:
    example = code_of(min(characters))
    return say("A character that no font could print stands here as its code, such as %(code)s.", code=example)


def note_on_order() -> str:
    return say("Words that run from right to left may stand in the wrong order here. Read them on the screen.")
