"""A drawing as a list of shapes, whichever of Word's two languages it was written in. Lengths are in points."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rulebook.importing.pictures import AS_IT_IS, Pose
from rulebook.importing.word.package import Element

Point = tuple[float, float]
Colour = tuple[int, int, int, int]
BLACK, WHITE = (0, 0, 0, 255), (255, 255, 255, 255)
MOST_SHAPES = 5_000


class Undrawable(Exception):
    """It cannot be drawn as Word draws it. The message says what it holds."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def is_near(self, other: "Box", gap: float) -> bool:
        across = self.left - gap <= other.right and other.left - gap <= self.right
        return across and self.top - gap <= other.bottom and other.top - gap <= self.bottom


USUAL_INSETS = Box(7.2, 3.6, 7.2, 3.6)


class Frame(NamedTuple):
    """Where a shape stands: an upright box, which is flipped and then turned clockwise about its middle."""

    x: float
    y: float
    width: float
    height: float
    flips_across: bool = False
    flips_over: bool = False
    turn: float = 0

    def point(self, x: float, y: float) -> Point:
        """From the shape's own top left corner to the drawing's."""
        x = (x - self.width / 2) * (-1 if self.flips_across else 1)
        y = (y - self.height / 2) * (-1 if self.flips_over else 1)
        cos, sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        return self.x + self.width / 2 + x * cos - y * sin, self.y + self.height / 2 + x * sin + y * cos

    def within(self, group: "Frame", inner: Box) -> "Frame":
        """A group stretches the box `inner` over its own. Lines and letters keep their size."""
        across = group.width / (inner.right - inner.left) if inner.right != inner.left else 1
        down = group.height / (inner.bottom - inner.top) if inner.bottom != inner.top else 1
        x, y = group.point(
            (self.x + self.width / 2 - inner.left) * across, (self.y + self.height / 2 - inner.top) * down
        )
        if 45 <= self.turn % 180 < 135:
            across, down = down, across
        width, height = self.width * across, self.height * down
        turn = group.turn + (-self.turn if group.flips_across != group.flips_over else self.turn)
        flips = self.flips_across != group.flips_across, self.flips_over != group.flips_over
        return Frame(x - width / 2, y - height / 2, width, height, *flips, turn % 360)


class Path(NamedTuple):
    """Strokes of the pen that are filled together. One that ends where it began is closed."""

    strokes: list[list[Point]]
    is_filled: bool = True
    is_stroked: bool = True


@dataclass(slots=True)
class Pen:
    colour: Colour
    width: float = 0.75
    dashes: tuple[float, ...] = ()  # on and off, in widths
    ends: tuple[str, str] = ("", "")  # the arrowhead at each


@dataclass(slots=True)
class Shape:
    frame: Frame
    form: str = "rect"  # one of Office's names, or "" where `paths` give it
    adjusted: dict[str, float] = field(default_factory=dict)  # how its handles were dragged, as fractions
    paths: list[Path] = field(default_factory=list)  # in fractions of its width and height
    fill: Colour | None = None
    pen: Pen | None = None
    picture: str | None = None  # the id of its relation
    pose: Pose = AS_IT_IS  # only the crop
    text: Element = None  # a text box's paragraphs
    ink: Colour | None = None
    insets: Box = USUAL_INSETS
    anchor: float = 0  # where its text stands: 0 at the top, 1 at the bottom
    text_turn: float = 0
    fault: str = ""  # what it has that cannot be drawn


def box_around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def corners(frame: Frame) -> list[Point]:
    return [frame.point(x, y) for x, y in ((0, 0), (frame.width, 0), (frame.width, frame.height), (0, frame.height))]


def figure(text: str | None, otherwise: float = 0) -> float:
    try:
        number = float(text or "")
    except ValueError:
        return otherwise
    return number if abs(number) < 1e12 else otherwise
