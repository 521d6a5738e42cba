"""The shapes that rule numbers take. Whether one is a rule's number depends on the document around it."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

from rulebook.content import fold
from rulebook.importing.vocabulary import any_of, words
from rulebook.languages.files import languages

Scheme = Literal[
    "division",
    "article",
    "decimal",
    "prefixed",
    "lettered",
    "bracketed",
    "whole",
    "dashed",
    "letters",
    "paragraph",
    "item",
]

SCHEMES: tuple[Scheme, ...] = get_args(Scheme)

DIVISIONS = ("annex", "part", "title", "chapter", "section")  # from the largest part of a book to the smallest
INSERTIONS = ("bis", "ter", "quater", "quinquies", "sexies", "septies", "octies")
INSERTED = rf"(?:[- ]?(?:{'|'.join(INSERTIONS)})\b)?"
ORDINAL = r"(?<=\d)(?:er|\.?[º°])"  # Article 1er
SPACED_LETTER = r" [a-z](?=\.|\*|\Z| §| [A-ZÀ-Þ])"  # § 3 a
COUNTED = "[〇零一二三四五六七八九十百千]+"
CAPITAL = "A-ZÀ-ÖØ-ÞА-ЯⅠ-Ⅻ"
PHRASES = {kind: words("divisions", kind) for kind in (*DIVISIONS, "article")}
KEYWORDS = {word: kind for kind in reversed(PHRASES) for word in PHRASES[kind] if "#" not in word}


COUNTING = {  # "two", "second" and "seconda" are 2
    word: count
    for language in languages().values()
    for count, spellings in enumerate(language.get("counting", ()), 1)
    for word in fold(spellings).split()
}
NO_SMALL_WORD = "(?! [a-zß-ÿ])"


def _around_number(*kinds: str) -> str:
    """The phrases such as 第#章 and "#. fejezet". Chinese puts no space after them, and may add 之一."""
    count = rf"(?:\d{{1,4}}(?:{SPACED_LETTER}|/[A-Z])?|[IVXL]+|{COUNTED})"
    phrases = {phrase for kind in kinds for phrase in PHRASES[kind] if "#" in phrase}
    plain = {phrase for phrase in phrases if phrase.split()[-1] in KEYWORDS}  # "2. Teil", but not "2. Teil der Strecke"
    ways = [f"(?i:{any_of(phrases - plain)})(?:[之の]#)?".replace(r"\#", "#")] if phrases - plain else []
    ways += [f"#(?i:{any_of(phrase[1:] for phrase in plain)}){NO_SMALL_WORD}"] if plain else []
    return "(?:" + "|".join(ways).replace("#", f"(?i:{count})") + ")"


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
# These only ever count the paragraphs of a rule.
MARKS: dict[Scheme, str] = {
    "paragraph": rf"(?=[{CAPITAL}])(?i:{any_of(words('divisions', 'paragraph')) or '(?!)'}) ?"
    rf"\d{{1,3}}(?:{SPACED_LETTER}|[a-z])?",
    "item": r"\([a-z]\)|[a-z](?=\\?\))",
    "letters": r"[A-Z](?=\\?\.)",
}
TWO_WORDS = rf"(?=[{CAPITAL}])[^\W\d]{{3,}}(?:-[^\W\d]+)? +[^\W\d]{{3,}}(?:-[^\W\d]+)?\b{NO_SMALL_WORD}"
TOUCHING = r"(?<=\d\.)(?=[A-Z][a-z]+ )|(?<=\d)(?=[A-Z][a-z]+ )(?(decimal)|(?!))|(?<=[条條章节節编編篇])(?=[（(【])"


def _start(shapes: dict[Scheme, str]) -> re.Pattern[str]:
    return re.compile(
        r"(?P<bold>\*{1,3}|__?)?(?:"
        + "|".join(f"(?P<{scheme}>{shape})" for scheme, shape in shapes.items())
        + r")(?P<closer>\\?[.):．]?)(?P<unbold>(?:\*{1,3}|__?)[.:]?)?(?:\s+[-–—:](?=\s))?"
        + rf"(?:\s+|\Z|—(?=[A-Z(])|{TOUCHING if 'decimal' in shapes else '(?!)'})"
    )


START, MARK_START, WORDED_START = _start(SHAPES), _start(MARKS), _start({"division": TWO_WORDS})


@cache
def _loose_start() -> re.Pattern[str]:
    """Only recognising needs it, and it takes long to compile."""
    return _start(LOOSE_SHAPES)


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
    if (found := WORDED_START.match(text)) and (kind := worded(found["division"])[0]):
        return _number(found, text, "article" if kind == "article" else "division")
    return _number((_loose_start() if loosely else START).match(text), text)


def split_mark(text: str) -> Number | None:
    """What may count a rule's paragraphs: "Stk. 2", (a) or A."""
    return _number(MARK_START.match(text), text)


def worded(number: str) -> tuple[str, int]:
    """ "CHAPTER TWO" and "Zweites Kapitel" are ("chapter", 2). Any other is ("", 0)."""
    first, _, second = number.casefold().partition(" ")
    for keyword, count in ((first, second.strip()), (second.strip(), first)):
        if keyword in KEYWORDS and count in COUNTING:
            return KEYWORDS[keyword], COUNTING[count]
    return "", 0


def _number(found: re.Match[str] | None, text: str, known: Scheme | None = None) -> Number | None:
    if not found or (found["unbold"] and not found["bold"]):
        return None
    scheme = next(scheme for scheme in SCHEMES if scheme in found.re.groupindex and found[scheme])
    rest, mark, closed = text[found.end() :], found["bold"] or "", (found["unbold"] or "").rstrip(".:")
    if still_open := mark[len(closed) :]:
        if still_open not in rest:  # an asterisk that marks a note
            return None
        rest = still_open + rest
    typed = " ".join(found[scheme].replace("\\", "").split())
    return Number(typed, known or scheme, found["closer"].lstrip("\\"), rest, bool(mark))


def example_number(typed: str) -> Number | None:
    """A number as an author gives it in a profile."""
    number = split_number(typed, loosely=True) or split_mark(typed)
    return number if number and not number.rest else None


def parts_of(number: str) -> tuple[str, ...]:
    """("4", "2", "a") for 4.2a. A word such as "Chapter" is left out, since 4.2 stands under Chapter 4."""
    if " " in number and (count := worded(number)[1]):
        return (str(count),)
    parts = PARTS.findall(number)
    if len(parts) == 2 and parts[1].lower() in KEYWORDS:  # "2. Abschnitt"
        return (parts[0],)
    return tuple(parts[1:] if len(parts) > 1 and parts[0].lower() in KEYWORDS else parts)


def division_kind(number: str) -> str:
    by_shape = (kind for kind, shape in DIVISION_SHAPES.items() if shape.fullmatch(number))
    return worded(number)[0] or next(by_shape, "") or KEYWORDS.get(number.split()[0].casefold(), "section")
