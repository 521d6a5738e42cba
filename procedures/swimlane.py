"""Lays out a swimlane diagram: one upright lane a role, and the steps from the top down, so that it fits a phone."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from procedures.lettering import PADDING, width_of, wrap

PHONE_WIDTH = 328
NARROWEST_LANE = 75
SHEET_HEIGHT = 940  # what fits a printed page; a browser cannot break a picture between two
LINE, GAP, INSET = 14, 18, 3
LINES_OF_LINK, LINES_OF_QUESTION = 5, 8
BEVEL, DIAMOND, TRACK = 7, 7, 7  # the last is the room for one jump beside the lanes

Lane = tuple[str, str]  # a role's name and hue


@dataclass(frozen=True)
class Frame:
    """The room that a diagram has."""

    width: int = PHONE_WIDTH
    height: int = SHEET_HEIGHT
    is_brief: bool = False  # a step's words follow its number on the same line, and are fewer


ON_A_PHONE = Frame()


@dataclass(frozen=True)
class Onward:
    """A procedure or a form that a step calls for. `url` is empty for a procedure that the edition lacks."""

    kind: str
    name: str
    url: str


@dataclass(frozen=True)
class Exit:
    answer: str
    to: int | None  # a step's place in the procedure; none: the end
    doing: str = ""


@dataclass(frozen=True)
class Step:
    number: str
    text: str
    url: str
    lanes: Sequence[Lane]  # none: it is everyone's
    onward: Sequence[Onward] = ()
    is_own: bool = False
    question: str = ""
    exits: Sequence[Exit] = ()  # none: it leads to the next step
    is_in_doubt: bool = False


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
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def bevelled(self) -> str:
        """Its outline as a path, with the corners cut off."""
        across, down, cut = self.width - 2 * BEVEL, self.height - 2 * BEVEL, BEVEL
        return f"M{self.x + cut} {self.y}h{across}l{cut} {cut}v{down}l-{cut} {cut}h-{across}l-{cut} -{cut}v-{down}z"


@dataclass
class Turning:
    """One way out of a step, other than straight on: from `x`, `y` to the right."""

    exit: Exit
    x: int
    y: int
    label: Box
    is_fork: bool  # another way goes on below it
    end: Box | None = None


@dataclass
class Node:
    step: Step
    hue: str
    box: Box
    onward: list[tuple[Onward, Box]]
    partners: list[tuple[str, Box]]  # the same step in the lanes of its other roles, with their hues
    arrow: str = ""  # the path that leads to it
    bottom: int = 0
    question: Box | None = None
    stem: str = ""  # the path along which its turnings lie
    turnings: list[Turning] = field(default_factory=list)
    straight_on: Box | None = None  # the answer that leads to the next step
    outlet: int | None = None  # where the arrow to the next step starts, if there is one


@dataclass
class Sheet:
    width: int
    heads: list[tuple[str, Box]]
    nodes: list[Node] = field(default_factory=list)
    arrow: str = ""  # on to the next sheet
    jumps: list[str] = field(default_factory=list)  # paths

    @property
    def bottom(self) -> int:
        return self.nodes[-1].bottom if self.nodes else self.heads[0][1].bottom

    @property
    def height(self) -> int:
        return self.bottom + GAP


def draw_swimlane(steps: Sequence[Step], everyone: str, end: str = "End", frame: Frame = ON_A_PHONE) -> list[Sheet]:
    """Lanes stand in the order in which their roles first act. `everyone` heads the lane if no step has a role."""
    lanes = list(dict.fromkeys(lane for step in steps for lane in step.lanes)) or [(everyone, "all")]
    tracks = _tracks(steps)
    margin = TRACK * (max(tracks.values()) + 2) if tracks else 0
    width = max(NARROWEST_LANE, (frame.width - margin) // len(lanes))
    heads = [(hue, _box(at * width, 0, width, wrap(name, width - 6, 3))) for at, (name, hue) in enumerate(lanes)]
    tallest = max(head.height for _, head in heads)
    heads = [(hue, replace(head, height=tallest)) for hue, head in heads]

    def placed(at: int, top: int) -> Node:
        return _with_exits(_node(steps[at], lanes, width, top, frame.is_brief), at, steps, end)

    sheets: list[Sheet] = []
    for at in range(len(steps)):
        last = sheets[-1].nodes[-1] if sheets else None
        node = placed(at, last.bottom + GAP) if last else None
        if last and node and node.bottom <= frame.height:
            if last.outlet is not None:
                node.arrow = _arrow(last.outlet, last.bottom, node.box.middle, node.box.y)
        else:
            node = placed(at, tallest + GAP)
            if last and last.outlet is not None:
                sheets[-1].arrow = _arrow(last.outlet, last.bottom, node.box.middle, last.bottom + GAP)
                node.arrow = _arrow(node.box.middle, tallest, node.box.middle, node.box.y)
            sheets.append(Sheet(width * len(lanes) + margin, heads))
        sheets[-1].nodes.append(node)
    _draw_jumps(sheets, {to: width * len(lanes) + TRACK * (track + 1) for to, track in tracks.items()})
    return sheets


def _node(step: Step, lanes: list[Lane], lane_width: int, top: int, is_brief: bool) -> Node:
    first, *others = [lanes.index(lane) for lane in step.lanes] or [0]
    x, width = first * lane_width + INSET, lane_width * (1 if step.lanes else len(lanes)) - 2 * INSET
    number = wrap(step.number, width, 1) or [""]
    if is_brief:
        box = _box(x, top, width, wrap(f"{step.number} {step.text}", width, 1 if width > 280 else 2) or [""])
    else:
        box = _box(x, top, width, [*number, *wrap(step.text, width, 3 if width > 140 else 4)])
    partners = [(lanes[at][1], _box(at * lane_width + INSET, top, width, number)) for at in others]
    node = Node(step, step.lanes[0][1] if step.lanes else "all", box, [], partners, bottom=box.bottom)
    for onward in step.onward:
        node.onward.append((onward, _box(x, node.bottom + 2, width, wrap(onward.name, width - 3, LINES_OF_LINK))))
        node.bottom = node.onward[-1][1].bottom
    if step.question:
        node.question = _box(x, node.bottom + 2, width, wrap(step.question, width - 3, LINES_OF_QUESTION))
        node.bottom = node.question.bottom
    return node


def _with_exits(node: Node, at: int, steps: Sequence[Step], end: str) -> Node:
    """The ways that turn off lie one below another, each under its answer, and the way straight on comes last."""
    exits = node.step.exits
    if not exits:
        node.outlet = node.box.middle
        return node
    x, top = node.box.x + DIAMOND + 2, node.bottom
    left, room = x + DIAMOND - 2, node.box.width - 2 * DIAMOND
    straight = [line for each in exits if each.to == at + 1 for line in _label(each, "", room)]
    turning = [each for each in exits if each.to != at + 1]
    for each in turning:
        place = "" if each.to is None else f"{'↓' if each.to > at else '↑'}{steps[each.to].number}"
        label = _box(left, node.bottom - 1, room, _label(each, place, room))
        y = max(label.bottom - PADDING + 1, node.bottom + 2 * DIAMOND)
        node.turnings.append(Turning(each, x, y, label, is_fork=bool(straight) or each is not turning[-1]))
        node.bottom = y + DIAMOND
        if each.to is None:
            wide = round(width_of(end)) + 2 * PADDING + 2
            start = max(node.box.right - wide, x + 3 * DIAMOND)
            is_beside = all(left + PADDING + width_of(words) < start for words, _ in label.lines)
            node.turnings[-1].y = y = y if is_beside else y + LINE
            node.turnings[-1].end = Box(start, y - 9, wide, 18, [(end, y + 4)])
            node.bottom = y + 9
    if straight:
        node.straight_on = _box(left, node.bottom - PADDING, room, straight)
        node.bottom, node.outlet = node.straight_on.bottom - PADDING, x
    node.stem = f"M{x} {top}V{node.bottom if straight else node.turnings[-1].y}"
    return node


def _label(way: Exit, place: str, room: int) -> list[str]:
    """The answer, how the words on that way begin, and the step that it leads to."""
    if not way.doing:
        return wrap(f"{way.answer} {place}", room + PADDING, LINES_OF_QUESTION)
    most = len(wrap(way.answer, room + PADDING, LINES_OF_QUESTION)) + 2
    return [*wrap(f"{way.answer}: {way.doing.rstrip('.')}", room + PADDING, most), *filter(None, [place])]


def _tracks(steps: Sequence[Step]) -> dict[int, int]:
    """For each step that is jumped to, the track beside the lanes that its jumps share. Short ones lie inside."""
    spans: dict[int, tuple[int, int]] = {}
    for at, step in enumerate(steps):
        for to in (each.to for each in step.exits if each.to is not None and each.to != at + 1):
            low, high = spans.get(to, (to, to))
            spans[to] = min(low, at), max(high, at)
    tracks: dict[int, int] = {}
    for to, (low, high) in sorted(spans.items(), key=lambda span: span[1][1] - span[1][0]):
        taken = {track for other, track in tracks.items() if spans[other][0] <= high and low <= spans[other][1]}
        tracks[to] = min(set(range(len(taken) + 1)) - taken)
    return tracks


def _draw_jumps(sheets: list[Sheet], track_of: dict[int, int]) -> None:
    """A jump to another sheet runs off the edge of this one, and on through those between."""
    placed = [(part, node) for part, sheet in enumerate(sheets) for node in sheet.nodes]
    for part, turning in ((part, turning) for part, node in placed for turning in node.turnings):
        if turning.end or turning.exit.to is None:
            continue
        (last, target), x = placed[turning.exit.to], track_of[turning.exit.to]
        edge = max(box.right for box in (target.box, *(box for _, box in target.partners)))
        step = 1 if last >= part else -1
        for each in range(part, last + step, step):
            enters, leaves = (0, sheets[each].height)[::step]
            start = f"M{turning.x} {turning.y}H{x}" if each == part else f"M{x} {enters}"
            stop = f"V{target.box.y + 12}H{edge + 1}m5 -3.5l-5 3.5l5 3.5" if each == last else f"V{leaves}"
            sheets[each].jumps.append(start + stop)


def _box(x: int, y: int, width: int, lines: list[str]) -> Box:
    baselines = [(line, y + PADDING + 11 + LINE * at) for at, line in enumerate(lines)]
    return Box(x, y, width, 2 * PADDING + LINE * len(lines) + 1, baselines)


def _arrow(from_x: int, from_y: int, to_x: int, to_y: int) -> str:
    return f"M{from_x} {from_y}V{from_y + 7}H{to_x}V{to_y - 1}m-3.5 -5l3.5 5l3.5 -5"
