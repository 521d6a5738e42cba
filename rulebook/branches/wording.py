"""Each language's phrases for asking and jumping, as patterns to read by and as sentences to write."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from rulebook.branches.forks import END, NEXT
from rulebook.languages.files import known_of, languages

Pattern = re.Pattern[str]
# "2017", "3.1.3a", "OR.5", "5(2)"
NUMBER = r"(?:[^\W\d_]{1,8}[.-]){0,4}[^\W\d_]{0,8}\d\w*(?:[./-]\w+)*(?:\(\w{1,3}\))*"
NUMBER_SIGN = r"(?:(?:n[or]?\.|n°|#)\s*)?"
GAP = r"(?:\s+|(?<=['’]))"  # none after "à l'"
NEAR = r"(?:\s+[^\s.;]+){0,5}?" + GAP


@dataclass(frozen=True)
class Wording:
    """docs/procedures.md says what each list of a language's file is for."""

    jumps: tuple[Pattern, ...]  # each with the groups next, step and number
    any_jump: Pattern
    end: Pattern
    named_step: Pattern
    condition: Pattern
    otherwise: Pattern
    if_yes: Pattern
    if_no: Pattern
    before_otherwise: Pattern
    joined: Pattern
    conjunction: Pattern
    duty: Pattern
    hedge: Pattern
    movement: Pattern
    pointer: Pattern
    report: Pattern


@cache
def wordings() -> tuple[Wording, ...]:
    """A step is read in whichever of them it is written: a book's language is often left at its default."""
    return tuple(_wording(file["branches"]) for file in languages().values() if "branches" in file)


def decision_wording(language: str) -> Mapping[str, str] | None:
    """The sentence `decision`, and `jump`, `next` and `end` to fill its ways with. `_` stands for a number."""
    return known_of(language, "branches.write")


def write_decision(language: str, question: str, if_yes: str, if_no: str = NEXT) -> str:
    """Each way is a step's number, NEXT or END. A language without phrases of its own gets the English ones."""
    words = decision_wording(language) or languages()["en"]["branches"]["write"]
    fixed = {NEXT: words["next"], END: words["end"]}
    yes, no = (fixed.get(place) or words["jump"].replace("_", place) for place in (if_yes, if_no))
    return words["decision"].format(question=question.strip(" ,.?"), yes=yes, no=no)


def _wording(lists: Mapping[str, Any]) -> Wording:
    words = {key: _any_of(phrases) for key, phrases in lists.items() if key != "write"}
    named = rf"(?P<step>{words['step']}\s+{NUMBER_SIGN})"
    place = rf"(?:(?P<next>{words['next']})|{named}?(?P<number>{NUMBER}))"
    around: dict[str, list[str]] = {}  # the phrases before the place, by what comes after it
    for phrase in lists["jumps"]:
        before, _, after = phrase.partition("_")
        around.setdefault(after.strip(), []).append(before)
    jumps = [
        rf"{_any_of(befores)}{GAP}{place}" + (rf"\s+{_any_of([after])}" if after else "")
        for after, befores in around.items()
    ]
    some_step = rf"(?:{words['next']}|{words['steps']}(?:\s+{NUMBER_SIGN}{NUMBER}|(?=\s*(?:$|[.,;]))))"
    going = _any_of(phrase.partition("_")[0] for phrase in lists["jumps"])
    leaving, report = (_any_of(lists.get(key, ())) for key in ("leavings", "reports"))
    answer = rf"(?:\s*[,:–—→-]\s*|\s+(?={going}))"
    vague = rf"{leaving}|{going}{GAP}{words['steps']}"
    return Wording(
        jumps=tuple(map(_compiled, jumps)),
        any_jump=_compiled("|".join(re.sub(r"\(\?P<\w+>", "(?:", jump) for jump in jumps)),
        end=_compiled(words["ends"]),
        named_step=_compiled(rf"{_any_of(lists['steps'])}\s+{NUMBER_SIGN}(?P<number>{NUMBER})"),
        condition=_compiled(words["conditions"]),
        otherwise=_compiled(rf"{words['otherwise']}[\s,:]*"),
        if_yes=_compiled(words["if_yes"] + answer),
        if_no=_compiled(words["if_no"] + answer),
        before_otherwise=_compiled(rf",\s+(?={words['otherwise']}|{words['if_no']}\s*[,:])"),
        joined=_compiled(rf"(?:[\s,:–—→]|{words['joiners']})*$"),
        conjunction=_compiled(_any_of(lists["joiners"][:1])),
        duty=_compiled(rf"{words['duties']}\s*$"),
        hedge=_compiled(rf"{words['hedges']}|^{words['hedging_openers']}|\?"),
        movement=_compiled(rf"{words['moves']}{NEAR}{some_step}|{some_step}{NEAR}{words['moves']}|{vague}"),
        pointer=_compiled(rf"(?:^|[,:–—→])\s*(?:\w+\s+){{0,2}}{words['steps']}\s+{NUMBER_SIGN}{NUMBER}"),
        report=_compiled(report),
    )


def _any_of(phrases: Iterable[str]) -> str:
    longest_first = sorted({phrase.strip() for phrase in phrases}, key=lambda phrase: (-len(phrase), phrase))
    either = "|".join(r"\s+".join(map(re.escape, phrase.split())) for phrase in longest_first)
    either = either.replace("'", "['’]")
    return rf"\b(?:{either})\b" if either else "(?!)"


def _compiled(pattern: str) -> Pattern:
    return re.compile(pattern, re.IGNORECASE)
