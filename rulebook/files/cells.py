"""What a spreadsheet's cell says beyond its characters. Each kind is also the plain text that it shows."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

SCRIPTS = {"sup": str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"), "sub": str.maketrans("0123456789+-", "₀₁₂₃₄₅₆₇₈₉₊₋")}
# As spreadsheets write an error into CSV, in any language: #REF!, #BEZUG!, #N/A, or a column that was too narrow.
ERROR = re.compile(r"#(?:[¡¿]?[A-ZÀ-ÞА-Я][A-ZÀ-ÞА-Я/0]{1,11}[!?]|N/?[ADVB]|I/T|#{4,})|Err:5\d\d")


class DateCell(str):
    """A cell that Excel holds as a date or a time, spelled as in ISO 8601."""


class NumberCell(str):
    """A fraction that Excel holds as a number, so that 1.10 may have become 1.1."""


class BrokenCell(str):
    """An error value, or a formula that was saved without its result."""


class Stretch(NamedTuple):
    text: str
    is_struck: bool = False
    script: str = ""  # "sup" or "sub"

    @property
    def plain(self) -> str:
        return self.text.translate(SCRIPTS[self.script]) if self.script else self.text


class StyledCell(str):
    """Some of it is struck out, raised or lowered. As plain text, 40 with a raised 1 is "40¹"."""

    stretches: tuple[Stretch, ...]

    def __new__(cls, stretches: Iterable[Stretch]) -> Self:
        kept = tuple(stretches)
        cell = super().__new__(cls, "".join(stretch.plain for stretch in kept))
        cell.stretches = kept
        return cell


def stretches_of(cell: str) -> tuple[Stretch, ...]:
    return cell.stretches if isinstance(cell, StyledCell) else (Stretch(cell),)


def struck_words(cell: str) -> str:
    return " ".join(" ".join(stretch.text for stretch in stretches_of(cell) if stretch.is_struck).split())
