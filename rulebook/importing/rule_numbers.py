"""The shapes that rule numbers take. Whether one is a rule's number depends on the document around it."""

import re
from dataclasses import dataclass
from typing import Literal

from rulebook.importing.vocabulary import any_of, words

Scheme = Literal["division", "article", "decimal", "prefixed", "lettered", "bracketed", "whole", "dashed", "letters"]

DIVISIONS = ("annex", "part", "title", "chapter", "section")  # from the largest part of a book to the smallest
INSERTIONS = ("bis", "ter", "quater", "quinquies", "sexies", "septies", "octies")
INSERTED = rf"(?:[- ]?(?:{'|'.join(INSERTIONS)})\b)?"
ORDINAL = r"(?<=\d)(?:er|\.?[º°])"  # Article 1er
SPACED_LETTER = r" [a-z](?=\.|\*|\Z| §| [A-ZÀ-Þ])"  # § 3 a
COUNTED = "[〇零一二三四五六七八九十百千]+"
CAPITAL = "A-ZÀ-ÖØ-ÞА-ЯⅠ-Ⅻ"
PHRASES = {kind: words("divisions", kind) for kind in (*DIVISIONS, "article")}
KEYWORDS = {word: kind for kind in reversed(PHRASES) for word in PHRASES[kind] if "#" not in word}


def _around_number(*kinds: str) -> str:
    """The phrases such as 第#章 and "#. fejezet". Chinese puts no space after them, and may add 之一."""
    count = rf"(?:\d{{1,4}}(?:{SPACED_LETTER}|/[A-Z])?|[IVXL]+|{COUNTED})"
    phrases = any_of(phrase for kind in kinds for phrase in PHRASES[kind] if "#" in phrase)
    return "(?i:" + phrases.replace(r"\#", count) + rf")(?:[之の]{count})?"


def _keywords(*kinds: str) -> str:
    return rf"(?=[{CAPITAL}])(?i:{any_of(word for word, kind in KEYWORDS.items() if kind in kinds)})"


SHAPES: dict[Scheme, str] = {
    "division": rf"{_keywords(*DIVISIONS)} +(?:[IVXL]+|[A-Z]?\d+[A-Za-z]?(?:\.\d+)*|[A-Z](?:\.\d+)*){INSERTED}|"
    + _around_number(*DIVISIONS),
    "article": rf"(?:{_keywords('article')}|§)(?: *\d+(?:{ORDINAL}|{SPACED_LETTER}|[a-zA-Z])?(?:[.-]\d+)*(?:-[A-Z]\b)?"
    + rf"| +(?:[IVXL]+|[A-Z])){INSERTED}"
    + r"(?:\((?:\d+[a-z]?|[a-z])\))?|"
    + _around_number("article"),
    "decimal": r"(?:\d{1,4}|[A-Z](?=\.\d+\.\d))(?:\.\d{1,4})+"
    r"(?:\.?[a-z]|\([a-z]\)|[A-Z](?=\.? [A-Z]|\*\*|\Z)|[A-Z]\d\d)?",
    "lettered": r"(?:\d{1,4}[a-z]{1,2}(?:\d{1,3}[a-z]?)*|[A-Z]\d{1,2}(?:[a-z]\d{0,2})*)\+*(?=\\?\))|"
    r"\d{1,6}(?:[a-z]|[A-Z](?=\.))",
    "prefixed": rf"[{CAPITAL}][{CAPITAL}\d]{{0,9}}(?:(?:[.-]|\\?_)[{CAPITAL}][{CAPITAL}\d]{{0,9}}){{0,4}}"
    rf"(?:[.\-－]|\\?_)?\d{{1,6}}(?:[.\-－]\d{{1,4}})*[a-z]?|"
    rf"[{CAPITAL}](?:[{CAPITAL}]{{0,2}}|(?:\.[{CAPITAL}]){{1,2}}\.) \d{{1,3}}(?:\.\d{{1,3}})+(?:/\d{{1,2}}|[a-z])?",
    "bracketed": r"\(\d{1,3}[a-z]?\)",
    "whole": rf"\d{{1,7}}{INSERTED}",
}
# These open ordinary lines so often that only their sequence can show them to be numbers.
LOOSE_SHAPES: dict[Scheme, str] = {
    **SHAPES,
    "prefixed": rf"{SHAPES['prefixed']}|[{CAPITAL}]{{1,4}} \d{{1,3}}",
    "dashed": r"\d{1,4}(?:[-－]\d{1,3})+[a-z]?",
    "letters": rf"[IVXL]{{1,7}}|[{CAPITAL}]{{1,3}}",
}
TOUCHING = r"(?<=\d\.)(?=[A-Z][a-z]+ )|(?<=\d)(?=[A-Z][a-z]+ )(?(decimal)|(?!))|(?<=[条條章节節编編篇])(?=[（(【])"


def _start(shapes: dict[Scheme, str]) -> re.Pattern[str]:
    return re.compile(
        r"(?P<bold>\*{1,3}|__?)?(?:"
        + "|".join(f"(?P<{scheme}>{shape})" for scheme, shape in shapes.items())
        + r")(?P<closer>\\?[.):．]?)(?P<unbold>(?:\*{1,3}|__?)[.:]?)?(?:\s+[-–—:](?=\s))?"
        + rf"(?:\s+|\Z|—(?=[A-Z(])|{TOUCHING})"
    )


START, LOOSE_START = _start(SHAPES), _start(LOOSE_SHAPES)
DIVISION_SHAPES = {kind: re.compile(_around_number(kind)) for kind in DIVISIONS if any("#" in p for p in PHRASES[kind])}
IN_BRACKETS = re.compile(r"\\?\[([A-Z]{2,}(?:-[A-Z]+)*-\d+(?:\.\d+)*)\\?\](?= [A-Z])")  # [REQ-12]
PARTS = re.compile(r"\d+|[^\W\d_]+|\+")


@dataclass(frozen=True, slots=True)
class Number:
    text: str
    scheme: Scheme
    closer: str  # the "." of "3.", which is no part of the number
    rest: str  # the Markdown after it
    is_stressed: bool = False  # bold or italic


def split_number(text: str, *, loosely: bool = False) -> Number | None:
    if loosely and (bracketed := IN_BRACKETS.match(text)):
        text = bracketed[1] + text[bracketed.end() :]
    found = (LOOSE_START if loosely else START).match(text)
    if not found or (found["unbold"] and not found["bold"]):
        return None
    scheme = next(scheme for scheme in LOOSE_SHAPES if found[scheme])
    rest, mark, closed = text[found.end() :], found["bold"] or "", (found["unbold"] or "").rstrip(".:")
    if still_open := mark[len(closed) :]:
        if still_open not in rest:  # an asterisk that marks a note
            return None
        rest = still_open + rest
    typed = " ".join(found[scheme].replace("\\", "").split())
    return Number(typed, scheme, found["closer"].lstrip("\\"), rest, bool(mark))


def example_number(typed: str) -> Number | None:
    """A number as an author gives it in a profile."""
    number = split_number(typed, loosely=True)
    return number if number and not number.rest else None


def parts_of(number: str) -> tuple[str, ...]:
    """("4", "2", "a") for 4.2a. A word such as "Chapter" is left out, since 4.2 stands under Chapter 4."""
    parts = PARTS.findall(number)
    return tuple(parts[1:] if len(parts) > 1 and parts[0].lower() in KEYWORDS else parts)


def division_kind(number: str) -> str:
    by_shape = (kind for kind, shape in DIVISION_SHAPES.items() if shape.fullmatch(number))
    return next(by_shape, "") or KEYWORDS.get(number.split()[0].casefold(), "section")
