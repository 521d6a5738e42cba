"""A page's words with their places. Distances are in points, from the top left corner as the page is read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rulebook.importing.blocks import Doubt
from rulebook.text.runs import Run, words_in


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def covers(self, other: "Box", slack: float = 0) -> bool:
        across = self.left - slack <= other.left and other.right <= self.right + slack
        return across and self.top - slack <= other.top and other.bottom <= self.bottom + slack

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def touches(self, other: "Box", reach: float = 0) -> bool:
        across = self.left - reach <= other.right and other.left <= self.right + reach
        return across and self.top - reach <= other.bottom and other.top <= self.bottom + reach

    def around(self, other: "Box") -> "Box":
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))


def box_around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(slots=True, eq=False)
class Word:
    """A word, or a part of one that is drawn by itself; or a picture that stands among words."""

    text: str
    left: float
    right: float
    base: float
    size: float
    styles: tuple[str, ...] = ()
    span: tuple[int, int] = (0, 0)  # among the page's characters
    after_space: bool = False
    is_drawn_apart: bool = False  # from the word before it
    image: str = ""

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, self.base - 0.3 * self.size

    @property
    def box(self) -> Box:
        return Box(self.left, self.base - 0.85 * self.size, self.right, self.base + 0.25 * self.size)


class Turned(NamedTuple):
    """A word that runs up, down or aslant."""

    box: Box
    angle: int
    parts: list[Word]  # placed as if the page were turned to read them


@dataclass(slots=True, eq=False)
class Stretch:
    """Words with no more than a space between them."""

    runs: tuple[Run, ...]
    left: float
    right: float
    base: float
    size: float
    first_word_right: float
    second_word_left: float
    seams: tuple[tuple[float, int], ...] = ()  # where a separately drawn part begins: on the page, and in the words
    words: str = field(init=False)

    def __post_init__(self) -> None:
        self.words = words_in(self.runs)

    def reword(self, runs: tuple[Run, ...]) -> None:
        self.runs, self.words = runs, words_in(runs)

    @property
    def box(self) -> Box:
        return Box(self.left, self.base - 0.85 * self.size, self.right, self.base + 0.25 * self.size)


@dataclass(slots=True, eq=False)
class Line:
    """What stands side by side on a page: words, or else one table or picture."""

    page: int
    base: float  # the top of a table or picture
    stretches: list[Stretch] = field(default_factory=list)
    solid: "Grid | Run | None" = None
    bottom: float = 0
    shift: float = 0  # how far its column, or the text of a left-hand page, stands from the first
    areas: list[tuple[int, Box]] = field(default_factory=list)  # of a table or picture, with their pages
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[list["Line"], ...] = ()  # the footnotes that it cites
    rule_above: Box | None = None
    rule_below: Box | None = None
    floats: bool = False  # a picture with text beside it, or a line that is turned in its cell

    @property
    def boxes(self) -> list[tuple[int, Box]]:
        return self.areas or [(self.page, stretch.box) for stretch in self.stretches]

    @property
    def left(self) -> float:
        return self.stretches[0].left - self.shift

    @property
    def right(self) -> float:
        return self.stretches[-1].right - self.shift

    @property
    def size(self) -> float:
        if len(self.stretches) == 1:
            return self.stretches[0].size
        return max(self.stretches, key=lambda stretch: stretch.right - stretch.left).size

    @property
    def runs(self) -> list[Run]:
        return [run for stretch in self.stretches for run in (Run(" "), *stretch.runs)][1:]

    @property
    def words(self) -> str:
        if isinstance(self.solid, Grid):
            return " ".join(line.words for row in self.solid.rows for cell in row for line in cell)
        return " ".join([stretch.words for stretch in self.stretches])

    @property
    def is_bold(self) -> bool:
        return all("strong" in run.styles for run in self.runs if any(map(str.isalpha, run.text)))


@dataclass(slots=True)
class Grid:
    rows: list[list[list[Line]]]
    borders: list[float]  # from the left of the first column to the right of the last
    has_merged_cells: bool = False
    is_open: bool = False  # its borders are only where its words begin


@dataclass(slots=True)
class Sheet:
    number: int
    width: float
    height: float
    lines: list[Line]
    quarter_turns: int = 0  # clockwise, from the page as it is read to the page as it is shown
