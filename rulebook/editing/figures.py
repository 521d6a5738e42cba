"""A rule's number as a place in a series: 3.1.3a is the first that was put in after the third of "3.1."."""

import re
from collections.abc import Iterator
from string import ascii_lowercase
from typing import NamedTuple

LATIN = ("bis", "ter", "quater", "quinquies", "sexies", "septies", "octies", "novies", "decies")
FIGURE = re.compile(rf"(.*?)([0-9]+)((?:[- ]?(?:{'|'.join(LATIN)})|[a-z]{{1,4}}|[A-Z])(?![A-Za-z]))?(\D*)")
EACH_FIGURE = re.compile(r"[0-9]+[a-z]{0,2}(?![a-z])")
FIRST_SERIAL = 100  # chapters 1, 2, 3 and steps 2735, 2736 are two series, though neither has a prefix


class Figure(NamedTuple):
    prefix: str
    digits: str
    letters: str
    suffix: str

    def __str__(self) -> str:
        return "".join(self)

    @property
    def value(self) -> int:
        return int(self.digits)

    @property
    def series(self) -> tuple[str, str, bool]:
        return self.prefix, self.suffix, not self.prefix and self.value >= FIRST_SERIAL

    @property
    def order(self) -> tuple[int, str]:
        """By custom 3za stands before 3a."""
        word = self.letters.lstrip("- ").lower()
        return self.value, ascii_lowercase[LATIN.index(word)] if word in LATIN else re.sub("z(?=.)", "0", word)

    @property
    def runs_through_book(self) -> bool:
        """As "§ 5" and "Art. 12" do, from chapter to chapter."""
        return self.prefix.endswith((" ", "§")) and not any(map(str.isdigit, self.prefix))

    def is_under(self, number: str) -> bool:
        stem = self.prefix.rstrip(".-( ")
        return bool(stem) and stem in (number.rstrip("."), number.rpartition(" ")[2].rstrip("."))

    def tells_place(self, parent_number: str) -> bool:
        """OR.DEF.147 and 2735 do not: such numbers are handed out in turn, wherever the rule stands."""
        if not self.prefix:
            return self.value < FIRST_SERIAL
        return self.runs_through_book or self.is_under(parent_number) or any(map(str.isdigit, self.prefix))

    def at(self, value: int) -> "Figure":
        width = len(self.digits) if self.digits.startswith("0") else 1
        return self._replace(digits=f"{value:0{width}}", letters="")


def figure_of(number: str) -> Figure | None:
    found = FIGURE.fullmatch(number)
    return Figure(*found.groups("")) if found else None


def between(low: Figure, high: Figure | None) -> Iterator[Figure]:
    """The numbers that would stand in order there, the plainest first."""
    word = low.letters.lstrip("- ")
    if word in LATIN:
        letters = [low.letters.removesuffix(word) + each for each in LATIN]
    else:
        stems = dict.fromkeys(["", word[:-1].lower(), word.lower(), f"{word.lower()}z"])
        letters = [stem + letter for stem in stems for letter in ascii_lowercase]
        letters = [each.upper() for each in ascii_lowercase] if word.isupper() else letters
    for figure in (low.at(low.value + 1), *(low._replace(letters=each) for each in letters)):
        if low.order < figure.order and (high is None or figure.order < high.order):
            yield figure


def moved_along(number: str, old: str, new: str) -> str:
    """The number of a rule under one that goes from `old` to `new`: 3.1.3.2 becomes 3.1.4.2, but step 310 stays."""
    if " " in old and not number.startswith(old):  # 4.2 under "Chapter 4"
        old, new = old.rpartition(" ")[2], new.rpartition(" ")[2]
        return new + number.removeprefix(old) if number.startswith(f"{old}.") else number
    old, new = old.removesuffix("."), new.removesuffix(".")
    rest = number.removeprefix(old)
    return new + rest if old and rest and rest != number and not rest[0].isdigit() else number


def cited_as(typed: str, old: str, new: str, citing: str) -> str:
    """The new number in the citation's own words where they can say it: "§ 2 Absatz 2" becomes "§ 3 Absatz 2".

    Words that leave out the first figures mean those of the citing rule, whose number is now `citing`.
    """
    said, before, after, own = (EACH_FIGURE.findall(each) for each in (typed, old, new, citing))
    unsaid = len(before) - len(said)
    if not said or before[unsaid:] != said or EACH_FIGURE.split(old) != EACH_FIGURE.split(new):
        return new
    if own[:unsaid] != after[:unsaid] and before[:unsaid] != after[:unsaid]:
        return new
    figures = iter(after[unsaid:])
    return EACH_FIGURE.sub(lambda _: next(figures), typed)
