"""A page's words with their places. Distances are in points, from the top left corner as the page is read."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rulebook.importing.blocks import Doubt
from rulebook.importing.pdf.labels import LIST_LABEL, LONG_NUMBER, RUN_TOGETHER
from rulebook.text.runs import Run, joined, words_in

MOST_SEAMS = 4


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

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def touches(self, other: "Box", reach: float = 0) -> bool:
        across = self.left - reach <= other.right and other.left <= self.right + reach
        return across and self.top - reach <= other.bottom and other.top <= self.bottom + reach

    def around(self, other: "Box") -> "Box":
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))


@dataclass(slots=True)
class Glyph:
    text: str
    left: float
    right: float
    base: float
    size: float
    styles: tuple[str, ...]
    after_space: bool = False
    is_drawn_apart: bool = False  # from the glyph before it

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, self.base - 0.3 * self.size


@dataclass(slots=True)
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

    @property
    def words(self) -> str:
        return words_in(self.runs)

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
    doubts: list[Doubt] = field(default_factory=list)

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
        return max(self.stretches, key=lambda stretch: stretch.right - stretch.left).size

    @property
    def runs(self) -> list[Run]:
        return [run for stretch in self.stretches for run in (Run(" "), *stretch.runs)][1:]

    @property
    def words(self) -> str:
        if isinstance(self.solid, Grid):
            return " ".join(line.words for row in self.solid.rows for cell in row for line in cell)
        return " ".join(stretch.words for stretch in self.stretches)

    @property
    def is_bold(self) -> bool:
        return all("strong" in run.styles for run in self.runs if any(map(str.isalpha, run.text)))


@dataclass(slots=True)
class Grid:
    rows: list[list[list[Line]]]
    borders: list[float]  # from the left of the first column to the right of the last
    has_merged_cells: bool = False


@dataclass(slots=True)
class Sheet:
    number: int
    width: float
    height: float
    lines: list[Line]
    quarter_turns: int = 0  # clockwise, from the page as it is read to the page as it is shown


def lines_of(glyphs: Iterable[Glyph], page: int) -> list[Line]:
    return in_lines(map(_stretch, _chains(glyphs)), page)


def in_lines(stretches: Iterable[Stretch], page: int) -> list[Line]:
    lines: list[Line] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.base):
        if not lines or stretch.base - lines[-1].base > 0.5 * max(stretch.size, lines[-1].stretches[0].size):
            lines.append(Line(page, stretch.base))
        lines[-1].stretches.append(stretch)
    for line in lines:
        line.stretches.sort(key=lambda stretch: stretch.left)
        line.stretches = _touching_joined(line.stretches)
        line.base = line.bottom = max(line.stretches, key=lambda stretch: stretch.right - stretch.left).base
    return lines


def _chains(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    chains: list[list[Glyph]] = []
    for glyph in glyphs:
        last = chains[-1][-1] if chains else None
        size = max(glyph.size, last.size) if last else 0
        if last and abs(glyph.base - last.base) < 0.55 * size and -size < glyph.left - last.right < 0.7 * size:
            chains[-1].append(glyph)
        else:
            chains.append([glyph])
    return chains


def _stretch(glyphs: list[Glyph]) -> Stretch:
    size = Counter(glyph.size for glyph in glyphs).most_common(1)[0][0]
    if len(glyphs) < 6:
        size = max(glyph.size for glyph in glyphs)
    base = next(glyph.base for glyph in glyphs if glyph.size == size)
    runs: list[Run] = []
    seams: list[tuple[float, int]] = []
    first_gap, last = None, glyphs[0]
    touching = RUN_TOGETHER.match("".join(glyph.text for glyph in glyphs[:30]))
    for at, glyph in enumerate(glyphs):
        gap = glyph.left - last.right
        is_spaced = gap > 0.22 * size or (glyph.after_space and gap > 0.05 * size)
        # A list's marker may be too wide for its place, and touch the text.
        is_tight = glyph.is_drawn_apart and len(runs) < 7 and LIST_LABEL.fullmatch(words_in(runs))
        is_spaced |= bool(touching and at == touching.end())
        if glyph.is_drawn_apart and at < 24 and glyph.text.isupper() and LONG_NUMBER.fullmatch(words_in(runs)):
            is_spaced = True
        if runs and (is_spaced or (is_tight and (glyph.text.isalpha() or abs(gap) > 0.03 * size))):
            runs.append(Run(" ", last.styles))
            first_gap = first_gap or (last.right, glyph.left)
        if glyph.is_drawn_apart and runs and len(seams) < MOST_SEAMS:
            seams.append((glyph.left, len(words_in(runs))))
        styles = glyph.styles
        if abs(glyph.base - base) > (0.1 if glyph.size < 0.95 * size else 0.3) * size:
            styles = tuple(sorted((*styles, "sup" if glyph.base < base else "sub")))
        runs.append(Run(glyph.text, styles))
        last = glyph
    first_gap = first_gap or (last.right, last.right)
    return Stretch(joined(runs), glyphs[0].left, last.right, base, size, *first_gap, tuple(seams))


def _touching_joined(stretches: list[Stretch]) -> list[Stretch]:
    """Some writers draw the parts of one word out of order."""
    whole = stretches[:1]
    for stretch in stretches[1:]:
        last = whole[-1]
        if abs(stretch.left - last.right) < 0.12 * last.size and stretch.size == last.size:
            last.seams += ((stretch.left, len(last.words)),)
            last.runs, last.right = joined((*last.runs, *stretch.runs)), stretch.right
        else:
            whole.append(stretch)
    return whole
