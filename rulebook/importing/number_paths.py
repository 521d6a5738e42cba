"""A number as a place in a sequence: 4.2a is the path (4, 2, a) in the family of decimal numbers."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from rulebook.importing.rule_numbers import (
    COUNTED,
    INSERTIONS,
    KEYWORDS,
    ORDINAL,
    Number,
    Scheme,
    division_kind,
    example_number,
    worded,
)

Path = tuple[int, ...]

LETTER = 10**8  # a is LETTER + 1, so that 4.2a comes after all of 4.2.1 to 4.2.9
RUNNING = "running"  # the family of 1. 2. 3. where these are the rules themselves
FIRSTS = frozenset({0, 1, LETTER + 1})
ROMAN = re.compile(r"(?=.)(?:XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
WORTH = {"I": 1, "V": 5, "X": 10, "L": 50}
DIGITS = {"零": 0} | {sign: worth for worth, sign in enumerate("〇一二三四五六七八九")}
TENS = {"十": 10, "百": 100, "千": 1000}
STEP = re.compile(rf"\d+|{COUNTED}|[A-Za-z]+")
CODE = re.compile(r"(?P<prefix>.*[^\W\d_a-z])(?P<joint>[ ._-]{0,2})(?P<count>\d.*)")


@dataclass(frozen=True, slots=True)
class Position:
    """Numbers of one `family` are one level of a profile. Those of one `track` are counted together."""

    family: str
    track: str
    path: Path


def position_of(number: Number) -> Position:
    return _position(number.text, number.scheme, number.closer == ")")


def family_of(example: str, *, within: bool = False) -> str:
    number = example_number(example)
    family = position_of(number).family if number else ""
    return RUNNING if family == "whole" and number and (number.closer or within) else family


@lru_cache(maxsize=4096)
def _position(text: str, scheme: Scheme, is_bracketed: bool) -> Position:
    text = re.sub(ORDINAL, "", text) if scheme == "article" else text
    text = text if text.isascii() else unicodedata.normalize("NFKC", text)
    if scheme in ("division", "article"):
        kind = division_kind(text) if scheme == "division" else scheme
        text = str(worded(text)[1] or text)
        path = _path(" ".join(word for word in STEP.findall(text) if word.casefold() not in KEYWORDS), roman=True)
        return Position(kind, kind, path)
    if scheme == "letters":
        family = "roman" if ROMAN.fullmatch(text) else "letter"
        return Position(family, family, _path(text, roman=True) or (LETTER + 1,))
    if scheme == "paragraph":
        return Position(scheme, scheme, _path(re.sub(r"\A\D+", "", text)))
    if scheme in ("bracketed", "dashed", "item"):
        return Position(scheme, scheme, _path(text))
    if code := CODE.fullmatch(text):
        path, track = _path(code["count"]), f"code {code['prefix']}"
        return Position("coded" if len(path) > 1 and (path[1] < LETTER or is_bracketed) else track, track, path)
    path, widths = _path(text), list(map(len, re.findall(r"\d+", text)))
    is_long = widths[0] > 2 or max(widths) > 3
    if scheme == "decimal" or (scheme == "lettered" and is_bracketed):
        return Position(f"long {scheme}" if is_long else scheme, "long" if is_long else "short", path)
    return Position("serial", "long", path) if is_long else Position("whole", "short", path)


def _path(text: str, *, roman: bool = False) -> Path:
    path = []
    for step in STEP.findall(text):
        if step.isdecimal():
            path.append(int(step))
        elif not step.isascii():
            path.append(counted(step))
        elif roman and not path and ROMAN.fullmatch(step):
            worths = [WORTH[letter] for letter in step]
            path.append(sum(-a if a < b else a for a, b in zip(worths, [*worths[1:], 0], strict=True)))
        elif step in INSERTIONS:
            path.append(LETTER + 1 + INSERTIONS.index(step))
        elif len(step) < 3:
            path.append(LETTER + (len(step) - 1) * 26 + ord(step[-1].lower()) - ord("a") + 1)
    return tuple(path)


def counted(signs: str) -> int:
    total = digit = 0
    for sign in signs:
        if sign in TENS:
            total, digit = total + (digit or 1) * TENS[sign], 0
        else:
            digit = digit * 10 + DIGITS[sign]
    return total + digit


def is_first(path: Path) -> bool:
    return FIRSTS.issuperset(path)


def follows(before: Path, path: Path) -> bool:
    """Whether it is the very next number, at any level: 4.3, 4.2.1, 4.2a and 5.1 all follow 4.2."""
    if before and path[:-1] == before[:-1] and path[-1] == before[-1] + 1:
        return True
    exactly, beneath = predecessors(path)
    return before in exactly or any(before[: len(stem)] == stem for stem in beneath)


def predecessors(path: Path) -> tuple[list[Path], list[Path]]:
    """The numbers that it may come straight after, and those at or beneath which its predecessor may stand."""
    exactly, beneath = [], []
    for end in range(len(path), 0, -1):
        above, step = path[: end - 1], path[end - 1]
        if step == LETTER + 1 and above:
            beneath.append(above)
        elif step:
            beneath.append((*above, step - 1))
        if step not in FIRSTS:
            break
        exactly.append(above)
    return exactly, beneath
