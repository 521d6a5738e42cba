"""Finds the words of a text in any script. static/js/offline/words.js does the same on a device."""

import re
import unicodedata
from collections.abc import Callable
from itertools import islice

Span = tuple[int, int]

# Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han. Each sign counts as a word, so what is typed is found as a phrase.
SPACELESS = re.compile(
    "[\u0e00-\u109f\u1780-\u17ff\u3005-\u30ff\u31f0-\u31ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af]"
)
STOPS = "。、，｡､"  # words too, or a phrase would be found across the end of a sentence
# Beside Unicode's format characters: variation selectors, and the vowel points that Hebrew and Arabic mostly omit.
UNSEEN = re.compile(
    "[\u034f\u180b-\u180d\ufe00-\ufe0f\U000e0100-\U000e01ef"
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0640\u064b-\u065f\u0670]"
)
ACCENTS = re.compile("[\u0300-\u036f]")
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ß": "ss", "ς": "σ"}
)
ASCII_WORD = re.compile("[0-9]+|[a-z]+")  # "40km/h" and "40 km/h" are the same three words
WORD_BY_KINDS = re.compile(r"d+|l[lm]*|sm*|\.")


class _ByCharacter(dict[int, str]):
    """A table for `str.translate` that is filled as characters are met."""

    def __init__(self, convert: Callable[[str], str]) -> None:
        self._convert = convert

    def __missing__(self, code: int) -> str:
        converted = self[code] = self._convert(chr(code))
        return converted


def _fold(character: str) -> str:
    category = unicodedata.category(character)
    if character in STOPS or category == "Nd":
        return "。" if character in STOPS else str(unicodedata.decimal(character))
    folded = UNSEEN.sub("", unicodedata.normalize("NFKD", character.replace("İ", "i")).lower())
    # A sign that stands for letters or digits is apart from its neighbours: 40¹ is not 401.
    return "" if category == "Cf" else f" {folded} " if category in ("No", "So") else folded


def _kind(character: str) -> str:
    """Digit, letter, mark, a letter of a script without spaces, a stop, or none of these."""
    category = unicodedata.category(character)
    if character == "。" or category == "Nd":
        return "." if character == "。" else "d"
    if category[0] in "LN":
        return "s" if SPACELESS.match(character) else "l"
    return "m" if category[0] == "M" else " "


_FOLDED, _KINDS = _ByCharacter(_fold), _ByCharacter(_kind)


def plain(text: str) -> str:
    """Without capitals, accents and whatever cannot be seen."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", ACCENTS.sub("", text.translate(_FOLDED)).translate(PLAIN_LETTERS))


def visible(text: str) -> str:
    return text if text.isascii() else "".join(one for one in text if unicodedata.category(one) != "Cf")


def words_in(text: str) -> list[str]:
    """In small letters, with their accents."""
    if text.isascii():
        return ASCII_WORD.findall(text.lower())
    folded = text.translate(_FOLDED)
    found = WORD_BY_KINDS.finditer(folded.translate(_KINDS))
    return [unicodedata.normalize("NFC", folded[word.start() : word.end()]) for word in found]


def spans_in(text: str, most: int | None = None) -> list[Span]:
    """Where each of `words_in(text)` stands, or only the first so many."""
    if text.isascii():
        return list(map(re.Match.span, islice(ASCII_WORD.finditer(text.lower()), most)))
    origins = [at for at, character in enumerate(text) for _ in _FOLDED[ord(character)]]
    spans = []
    for word in islice(WORD_BY_KINDS.finditer(text.translate(_FOLDED).translate(_KINDS)), most):
        end = origins[word.end() - 1] + 1
        while UNSEEN.match(text, end):  # a vowel point stays with its letter
            end += 1
        spans.append((origins[word.start()], end))
    return spans
