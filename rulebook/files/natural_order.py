"""File names in the order in which a person would put them: 2 before 10, and IX after V."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import PurePosixPath

TOKEN = re.compile(r"\d{1,100}|[^\W\d_]+")
ROMAN = re.compile(r"(?=.)(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
WORTH = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}
FOLDER = "/"  # as a token, it puts "2.md" before "2/1.md", and that before "2.1.md"
Tokens = tuple[str, ...]


def in_natural_order(paths: Iterable[str]) -> list[str]:
    """Case, accents and punctuation do not count. A folder's index comes first in it."""
    tokens = {path: _tokens(path) for path in paths}
    # "C" and "I" are letters, unless a name beside them has such a numeral as "II" or "IV" in the same place.
    in_roman = {
        each[:at] for each in tokens.values() for at, word in enumerate(each) if word[1:] and ROMAN.fullmatch(word)
    }

    def rank(before: Tokens, token: str) -> tuple[int, int, str]:
        if token.isdecimal():
            return 1, int(token), ""
        if before in in_roman and ROMAN.fullmatch(token):
            return 1, _roman_value(token), ""
        return (0 if token == FOLDER else 2), 0, token

    return sorted(tokens, key=lambda path: ([rank(tokens[path][:at], t) for at, t in enumerate(tokens[path])], path))


def _tokens(path: str) -> Tokens:
    name = PurePosixPath(unicodedata.normalize("NFKD", path.casefold()))
    found: list[str] = []
    for part in (*name.parent.parts, "" if name.stem in ("index", "_index") else name.stem):
        found += [*TOKEN.findall("".join(c for c in part if not unicodedata.combining(c))), FOLDER]
    return tuple(found[:-1][:40])


def _roman_value(numeral: str) -> int:
    worths = [WORTH[letter] for letter in numeral]
    return sum(-worth if worth < after else worth for worth, after in zip(worths, [*worths[1:], 0], strict=True))
