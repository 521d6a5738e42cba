"""The few things that a definition can ask of a filled form: `A2`, `board=stop`, `deviation>10`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

# By field key: True for a tick, tidied text for a blank. What is neither ticked nor filled in is absent.
Values = Mapping[str, str | bool]
TERM = re.compile(r"([\w.-]+)\s*(?:(=)\s*([\w.-]+)|([<>])\s*(-?\d{1,9}(?:\.\d{1,9})?))?")


@dataclass(frozen=True, slots=True)
class Term:
    key: str
    operator: str = ""
    operand: str = ""

    def __str__(self) -> str:
        return f"{self.key}{self.operator}{self.operand}"

    def holds(self, values: Values) -> bool:
        value = values.get(self.key)
        if value is None or not self.operator:
            return value is not None
        if self.operator == "=":
            return value == self.operand
        gap = Decimal(value) - Decimal(self.operand)
        return gap > 0 if self.operator == ">" else gap < 0


@dataclass(frozen=True, slots=True)
class Condition:
    """Holds if any term of `when` does (or there is none), and none of `unless`."""

    when: tuple[Term, ...] = ()
    unless: tuple[Term, ...] = ()

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.when + self.unless

    def holds(self, values: Values) -> bool:
        return (not self.when or bool(holding(self.when, values))) and not holding(self.unless, values)


def read_term(text: str) -> Term | None:
    found = TERM.fullmatch(text.strip())
    return Term(found[1], found[2] or found[4] or "", found[3] or found[5] or "") if found else None


def holding(terms: Iterable[Term], values: Values) -> list[Term]:
    return [term for term in terms if term.holds(values)]
