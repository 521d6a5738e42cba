"""Finds people by name, whatever the capitals and accents, and alike on every database and in every locale."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import chain

from django.db.models import Q

from rulebook.content import one_line
from rulebook.languages.files import languages
from rulebook.search.grammar import grammar_of
from rulebook.search.letters import plain

MOST_WORDS = 5
MOST_CHARACTERS = 200
ALPHABETS = (range(0x41, 0x590), range(0x10A0, 0x1100), range(0x1C90, 0x1CC0), range(0x1E00, 0x2000))  # with capitals
PASSED_OVER = "[\u00ad\u0300-\u036f\u0591-\u05c7\u0640\u064b-\u065f\u200b-\u200f\u2060\ufeff]*"
APOSTROPHES = "'’ʼ"


def named(typed: str, *fields: str) -> Q:
    """Each typed word must be part of one of the fields: "østergaard" and "oestergaard" find Østergaard."""
    found = Q()
    for word in one_line(typed[:MOST_CHARACTERS]).split()[:MOST_WORDS]:
        found &= Q(*((f"{field}__regex", _pattern(word)) for field in fields), _connector=Q.OR)
    return found


def exactly(typed: str, field: str) -> Q:
    """As `iexact`, which on SQLite knows only the capitals of ASCII."""
    pattern = "".join(_any_of({one, one.lower(), one.upper()}) for one in typed)
    return Q(**{f"{field}__regex": f"^{pattern}$"})


def _pattern(word: str) -> str:
    """The letters are listed, since neither database can be relied on to know which belong together."""
    letters, pieces = _letters(), []
    pairs = "|".join(typed for typed in letters if len(typed) == 2 and typed.isascii() and typed.isalpha())
    for piece in re.findall(f"{pairs}|[^ ]", plain(word)):
        apart = PASSED_OVER.join(_any_of(letters.get(one, one)) for one in piece)
        pieces.append(f"(?:{apart}|{_any_of(letters[piece])})" if len(piece) == 2 else apart)
    return PASSED_OVER.join(pieces)


def _any_of(letters: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(re.escape, sorted(letters)))})"


@cache
def _letters() -> dict[str, set[str]]:
    """By what is typed, the letters that it may stand for."""
    letters = defaultdict(set, {one: set(APOSTROPHES) for one in APOSTROPHES})
    for letter in filter(str.isalpha, map(chr, chain(*ALPHABETS))):
        letters[plain(letter)].add(letter)
    for code in languages():
        for letter, typed in grammar_of(code).spelled.items():
            letters[typed] |= {letter, letter.upper()}
    return dict(letters)
