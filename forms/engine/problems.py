"""Why a filled form cannot stand."""

from collections.abc import Iterable
from dataclasses import dataclass

from rulebook.languages.saying import say
from rulebook.refusals import Refused


@dataclass(frozen=True, slots=True)
class Problem:
    keys: tuple[str, ...]
    message: str
    is_omission: bool = False  # more typing will cure it, so the screen does not raise it at once


class FormRefused(Refused):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(" ".join(problem.message for problem in self.problems))


def listed(names: Iterable[str], last: str = "and") -> str:
    """`last` is "and" or "or"."""
    *others, final = names
    if not others:
        return final
    if last == "or":
        return say("%(others)s or %(last)s", others=", ".join(others), last=final)
    return say("%(others)s and %(last)s", others=", ".join(others), last=final)
