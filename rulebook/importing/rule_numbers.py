"""The shapes that rule numbers take. Whether one is a rule's number depends on the document around it."""

import re
from dataclasses import dataclass
from typing import Literal

Scheme = Literal["division", "article", "decimal", "prefixed", "lettered", "bracketed", "whole"]

INSERTED = r"(?:[- ]?(?:bis|ter|quater|quinquies|sexies|septies|octies)\b)?"
# From the largest part of a book to the smallest.
DIVISIONS = (
    "appendix|annex|schedule|allegato|appendice|anhang|anlage|bilag|annexe",
    "part|parte|teil|del|partie|module|libro",
    "title|titolo|titel|titre",
    "chapter|capo|capitolo|kapitel|chapitre|hoofdstuk",
    "section|sezione|abschnitt|afsnit",
)
ARTICLES = r"art\.?|article|articolo|artikel|artículo|rule|regel|regola|règle|regulation|clause"
SHAPES: dict[Scheme, str] = {
    "division": rf"(?=[A-Z])(?i:{'|'.join(DIVISIONS)}) +(?:[IVXL]+|[A-Z]?\d+[A-Za-z]?(?:\.\d+)*|[A-Z]){INSERTED}",
    "article": rf"(?:(?=[A-Z])(?i:{ARTICLES})|§) *\d+[a-zA-Z]?(?:\.\d+)*{INSERTED}(?:\(\d+[a-z]?\))?",
    "decimal": r"(?:\d{1,4}|[A-Z](?=\.\d+\.\d))(?:\.\d{1,4})+(?:\.?[a-z])?",
    "lettered": r"(?:\d{1,4}[a-z]{1,2}(?:\d{1,3}[a-z]?)*|[A-Z]\d{1,2}(?:[a-z]\d{0,2})*)\+*(?=\\?\))|\d{1,6}[a-z]",
    "prefixed": r"[A-ZÀ-Þ][A-ZÀ-Þ\d]{0,9}(?:[.-][A-ZÀ-Þ][A-ZÀ-Þ\d]{0,9}){0,4}[.-]?\d{1,6}(?:[.-]\d{1,4})*[a-z]?",
    "bracketed": r"\(\d{1,3}[a-z]?\)",
    "whole": rf"\d{{1,7}}{INSERTED}",
}
START = re.compile(
    r"(?P<bold>\*\*)?(?:"
    + "|".join(f"(?P<{scheme}>{SHAPES[scheme]})" for scheme in SHAPES)
    + r")(?P<closer>\\?[.):]?)(?P<unbold>\*\*[.:]?)?(?:\s+[-–—:](?=\s))?(?:\s+|\Z|(?<=\d\.)(?=[A-Z][a-z]+ ))"
)
IN_ITALICS = re.compile(r"(\*|__?|\*\*\*)([^\s*_]{1,30})\1(?= |\Z)")
KEYWORD = re.compile("|".join([*DIVISIONS, ARTICLES]), re.IGNORECASE)
PARTS = re.compile(r"\d+|[^\W\d]+|\+")


@dataclass(frozen=True, slots=True)
class Number:
    text: str
    scheme: Scheme
    closer: str  # the "." of "3.", which is no part of the number
    rest: str  # the Markdown after it


def split_number(text: str) -> Number | None:
    if text[:1] in ("*", "_") and (slanted := IN_ITALICS.match(text)):
        text = f"**{slanted[2]}**{text[slanted.end() :]}"
    found = START.match(text)
    if not found or (found["unbold"] and not found["bold"]):
        return None
    scheme = next(scheme for scheme in SHAPES if found[scheme])
    rest = text[found.end() :]
    if found["bold"] and not found["unbold"]:
        rest = f"**{rest}"
    return Number(" ".join(found[scheme].split()), scheme, found["closer"].lstrip("\\"), rest)


def parts_of(number: str) -> tuple[str, ...]:
    """("4", "2", "a") for 4.2a. A word such as "Chapter" is left out, since 4.2 stands under Chapter 4."""
    parts = PARTS.findall(number)
    return tuple(parts[1:] if len(parts) > 1 and KEYWORD.fullmatch(parts[0]) else parts)


def division_rank(number: str) -> int:
    word = number.split()[0].lower()
    return next(rank for rank, words in enumerate(DIVISIONS) if word in words.split("|"))


def follows(before: str, number: str) -> bool:
    """Whether it is the next number after `before`, at any level: 4.3, 4.2.1 and 5.1 all follow 4.2."""
    old, new = parts_of(before), parts_of(number)
    shared = next((i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
    if shared == len(new):
        return False
    if shared == len(old):
        return set(new[shared:]) <= {"1", "a"}
    a, b = old[shared], new[shared]
    return a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1 and set(new[shared + 1 :]) <= {"1"}


def example_number(typed: str) -> Number | None:
    """A number as an author gives it in a profile."""
    number = split_number(typed)
    return number if number and not number.rest else None
