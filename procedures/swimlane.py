"""Lays out a swimlane diagram: one upright lane a role, and the steps from the top down, so that it fits a phone."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

PHONE_WIDTH = 328
NARROWEST_LANE = 82
SHEET_HEIGHT = 940  # what fits a printed page; a browser cannot break a picture between two
LINE, GAP, INSET, PADDING = 14, 18, 3, 5
LINES_OF_LINK = 5

Lane = tuple[str, str]  # a role's name and hue


@dataclass(frozen=True)
class Onward:
    """A procedure or a form that a step calls for. `url` is empty for a procedure that the edition lacks."""

    kind: str
    name: str
    url: str


@dataclass(frozen=True)
class Step:
    number: str
    text: str
    url: str
    lanes: Sequence[Lane]  # none: it is everyone's
    onward: Sequence[Onward] = ()
    is_own: bool = False


@dataclass
class Box:
    x: int
    y: int
    width: int
    height: int
    lines: list[tuple[str, int]]  # the words, and their baseline

    @property
    def left(self) -> int:
        return self.x + PADDING

    @property
    def middle(self) -> int:
        return self.x + self.width // 2

    @property
    def bottom(self) -> int:
        return self.y + self.height


@dataclass
class Node:
    step: Step
    hue: str
    box: Box
    onward: list[tuple[Onward, Box]]
    partners: list[tuple[str, Box]]  # the same step in the lanes of its other roles, with their hues
    arrow: str = ""  # the path that leads to it

    @property
    def bottom(self) -> int:
        return self.onward[-1][1].bottom if self.onward else self.box.bottom


@dataclass
class Sheet:
    width: int
    heads: list[tuple[str, Box]]
    nodes: list[Node] = field(default_factory=list)
    arrow: str = ""  # on to the next sheet

    @property
    def bottom(self) -> int:
        return self.nodes[-1].bottom if self.nodes else self.heads[0][1].bottom

    @property
    def height(self) -> int:
        return self.bottom + GAP


def draw_swimlane(steps: Sequence[Step], everyone: str) -> list[Sheet]:
    """Lanes stand in the order in which their roles first act. `everyone` heads the lane if no step has a role."""
    lanes = list(dict.fromkeys(lane for step in steps for lane in step.lanes)) or [(everyone, "all")]
    width = max(NARROWEST_LANE, PHONE_WIDTH // len(lanes))
    heads = [(hue, _box(at * width, 0, width, _wrap(name, width - 6, 3))) for at, (name, hue) in enumerate(lanes)]
    tallest = max(head.height for _, head in heads)
    heads = [(hue, replace(head, height=tallest)) for hue, head in heads]
    sheets: list[Sheet] = []
    for step in steps:
        node = _node(step, lanes, width, sheets[-1].bottom + GAP) if sheets else None
        if node and node.bottom <= SHEET_HEIGHT:
            last = sheets[-1].nodes[-1]
            node.arrow = _arrow(last.box.middle, last.bottom, node.box.middle, node.box.y)
        else:
            node = _node(step, lanes, width, tallest + GAP)
            if sheets:
                last = sheets[-1].nodes[-1]
                sheets[-1].arrow = _arrow(last.box.middle, last.bottom, node.box.middle, last.bottom + GAP)
                node.arrow = _arrow(node.box.middle, tallest, node.box.middle, node.box.y)
            sheets.append(Sheet(width * len(lanes), heads))
        sheets[-1].nodes.append(node)
    return sheets


def _node(step: Step, lanes: list[Lane], lane_width: int, top: int) -> Node:
    first, *others = [lanes.index(lane) for lane in step.lanes] or [0]
    x, width = first * lane_width + INSET, lane_width * (1 if step.lanes else len(lanes)) - 2 * INSET
    number = _wrap(step.number, width, 1) or [""]
    box = _box(x, top, width, [*number, *_wrap(step.text, width, 3 if width > 140 else 4)])
    partners = [(lanes[at][1], _box(at * lane_width + INSET, top, width, number)) for at in others]
    node = Node(step, step.lanes[0][1] if step.lanes else "all", box, [], partners)
    for onward in step.onward:
        node.onward.append((onward, _box(x, node.bottom + 2, width, _wrap(onward.name, width - 3, LINES_OF_LINK))))
    return node


def _box(x: int, y: int, width: int, lines: list[str]) -> Box:
    baselines = [(line, y + PADDING + 11 + LINE * at) for at, line in enumerate(lines)]
    return Box(x, y, width, 2 * PADDING + LINE * len(lines) + 1, baselines)


def _arrow(from_x: int, from_y: int, to_x: int, to_y: int) -> str:
    return f"M{from_x} {from_y}V{from_y + 7}H{to_x}V{to_y - 1}m-3.5 -5l3.5 5l3.5 -5"


def _wrap(text: str, box_width: int, most: int) -> list[str]:
    """Text that is cut short always ends in an ellipsis."""
    room = box_width - PADDING - 2
    lines: list[str] = []
    for word in _pieces(text, room):
        if lines and _width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        elif len(lines) < most:
            lines.append(word)
        else:
            last = lines[-1]
            while _width(f"{last}…") > room:
                last = last.rpartition(" ")[0] or last[:-1]
            return [*lines[:-1], f"{last}…"]
    return lines


def _pieces(text: str, room: int) -> Iterator[str]:
    for word in text.split():
        piece = ""
        for letter in word:
            if _width(piece + letter) > room:
                yield f"{piece[:-2]}-"
                piece = piece[-2:]
            piece += letter
        yield piece


def _width(text: str) -> float:
    """An estimate for the site's typeface at 12 units."""
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'’ijlI":
        return 2.9
    if letter in "frt-()/":
        return 4.0
    if letter in "mwMW…" or unicodedata.east_asian_width(letter) == "W":
        return 9.8 if letter.isascii() else 12
    return 7.3 if letter.isupper() else 6.2
