"""The cells that a page's rules enclose. A rule here has no thickness: it runs straight across or straight down."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from statistics import fmean

from rulebook.importing.pdf.lines import Box

SNAP = 3  # rules nearer than this to each other are one, or meet
Point = tuple[float, float]
Span = tuple[float, float, float]  # where it lies, and from where to where it runs


def tidied(rules: Iterable[Box]) -> list[Box]:
    """With those made one that were drawn twice, or piece by piece."""
    across: list[Span] = []
    down: list[Span] = []
    for rule in rules:
        x, y = rule.centre
        if rule.width >= rule.height:
            across.append((y, rule.left, rule.right))
        else:
            down.append((x, rule.top, rule.bottom))
    return [
        *(Box(left, y, right, y) for y, left, right in _joined(across)),
        *(Box(x, top, x, bottom) for x, top, bottom in _joined(down)),
    ]


def _joined(spans: list[Span]) -> Iterator[Span]:
    lanes: list[list[Span]] = []
    for span in sorted(spans):
        if not lanes or span[0] - lanes[-1][-1][0] > SNAP:
            lanes.append([])
        lanes[-1].append(span)
    for lane in lanes:
        middle = fmean(span[0] for span in lane)
        (start, end), *others = sorted(span[1:] for span in lane)
        for next_start, next_end in others:
            if next_start > end + SNAP:
                yield middle, start, end
                start = next_start
            end = max(end, next_end)
        yield middle, start, end


def cells_of(rules: list[Box]) -> list[Box]:
    """From each crossing, the smallest box to its right and below it that has a rule on all four sides."""
    across = [rule for rule in rules if rule.width]
    stops: dict[Box, set[Point]] = defaultdict(set)  # the crossings on each rule
    rightward: dict[Point, list[set[Point]]] = defaultdict(list)  # at each crossing, the stops of its rules
    downward: dict[Point, list[set[Point]]] = defaultdict(list)
    for down in (rule for rule in rules if rule.height):
        for rule in (rule for rule in across if rule.touches(down, SNAP)):
            point = down.left, rule.top
            stops[rule].add(point)
            stops[down].add(point)
            rightward[point].append(stops[rule])
            downward[point].append(stops[down])

    def beyond(point: Point, ways: dict[Point, list[set[Point]]]) -> list[Point]:
        return sorted(other for other in set().union(*ways[point]) if other > point)

    def closed_from(corner: Point) -> Iterator[Box]:
        rights = beyond(corner, rightward)
        for left, bottom in beyond(corner, downward):
            for right, top in rights:
                is_closed_below = any((right, bottom) in way for way in rightward[left, bottom])
                if is_closed_below and any((right, bottom) in way for way in downward[right, top]):
                    yield Box(left, top, right, bottom)

    return [cell for corner in sorted(rightward) if (cell := next(closed_from(corner), None))]


def in_groups(cells: list[Box]) -> list[list[Box]]:
    """Cells that share a corner are one group. The groups come from the top down."""
    leaders: dict[Point, Point] = {}

    def leader_of(point: Point) -> Point:
        while leaders.setdefault(point, point) != point:
            point = leaders[point]
        return point

    for left, top, right, bottom in cells:
        corners = {leader_of((y, x)) for x in (left, right) for y in (top, bottom)}
        leaders |= dict.fromkeys(corners, min(corners))

    def first_corner(cell: Box) -> Point:
        return leader_of((cell.top, cell.left))

    return [list(group) for _, group in groupby(sorted(cells, key=first_corner), first_corner)]
