"""The outlines of the ready-made shapes that track diagrams and flowcharts use."""

import math
from collections.abc import Callable

from rulebook.importing.word.drawing.shapes import Path, Point, Shape, Undrawable
from rulebook.languages.saying import say

Handle = Callable[[str, float], float]  # a handle's setting by its name, or the usual one
STEPS = 16  # to a curve or a quarter of a circle
BOX = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
SAME = {
    **{"flowChartProcess": "rect", "flowChartAlternateProcess": "roundRect", "flowChartDecision": "diamond"},
    **{"flowChartConnector": "ellipse", "flowChartExtract": "triangle", "straightConnector1": "line"},
}
POLYGONS: dict[str, list[Point]] = {
    "rect": BOX,
    "diamond": [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)],
    "rtTriangle": [(0, 0), (1, 1), (0, 1)],
    "flowChartMerge": [(0, 0), (1, 0), (0.5, 1)],
    "flowChartInputOutput": [(0.2, 0), (1, 0), (0.8, 1), (0, 1)],
    "flowChartManualOperation": [(0, 0), (1, 0), (0.8, 1), (0.2, 1)],
    "flowChartPreparation": [(0, 0.5), (0.2, 0), (0.8, 0), (1, 0.5), (0.8, 1), (0.2, 1)],
    "flowChartOffpageConnector": [(0, 0), (1, 0), (1, 0.8), (0.5, 1), (0, 0.8)],
}
LINES = ("line", "bentConnector2", "bentConnector3", "bentConnector4", "bentConnector5", "curvedConnector3")


def form_of(shape: Shape) -> str:
    return SAME.get(shape.form, shape.form)


def paths_of(shape: Shape) -> list[Path]:
    """In fractions of its width and height."""
    form, width, height = form_of(shape), shape.frame.width or 1e-6, shape.frame.height or 1e-6
    if not form:
        return shape.paths
    handle: Handle = shape.adjusted.get
    if form in LINES:
        return [Path([_line(form, handle)], is_filled=False)]
    if form == "flowChartPredefinedProcess":
        return [Path([[*BOX, BOX[0]]]), Path([[(x, 0), (x, 1)] for x in (1 / 8, 7 / 8)], is_filled=False)]
    # Handles go by the shorter side, so that a corner keeps its shape when the box is stretched.
    points = _closed(form, handle, min(width, height) / width, min(width, height) / height)
    return [Path([[*points, points[0]]])]


def arc(middle: Point, radii: Point, start: float, sweep: float) -> list[Point]:
    """Clockwise from three o'clock, in degrees."""
    steps = max(round(min(abs(sweep), 360) / 90 * STEPS), 1)
    angles = (math.radians(start + sweep * step / steps) for step in range(steps + 1))
    return [(middle[0] + radii[0] * math.cos(angle), middle[1] + radii[1] * math.sin(angle)) for angle in angles]


def curve(points: list[Point]) -> list[Point]:
    """The Bézier curve that they steer."""
    degree, found = len(points) - 1, []
    for t in (step / STEPS for step in range(1, STEPS + 1)):
        weights = [math.comb(degree, at) * t**at * (1 - t) ** (degree - at) for at in range(degree + 1)]
        x, y = (sum(weight * point[axis] for weight, point in zip(weights, points, strict=True)) for axis in (0, 1))
        found.append((x, y))
    return found


def _line(form: str, handle: Handle) -> list[Point]:
    a, b, c = (handle(f"adj{number}", 0.5) for number in (1, 2, 3))
    if form == "curvedConnector3":
        first = curve([(0, 0), (a / 2, 0), (a, 0.25), (a, 0.5)])
        return [(0, 0), *first, *curve([(a, 0.5), (a, 0.75), ((1 + a) / 2, 1), (1, 1)])]
    bends: dict[str, list[Point]] = {
        "bentConnector2": [(1, 0)],
        "bentConnector3": [(a, 0), (a, 1)],
        "bentConnector4": [(a, 0), (a, b), (1, b)],
        "bentConnector5": [(a, 0), (a, b), (c, b), (c, 1)],
    }
    return [(0, 0), *bends.get(form, []), (1, 1)]


def _closed(form: str, handle: Handle, across: float, down: float) -> list[Point]:
    if form in POLYGONS:
        return POLYGONS[form]
    if form == "ellipse":
        return arc((0.5, 0.5), (0.5, 0.5), 0, 360)
    if form in ("roundRect", "flowChartTerminator"):
        radius = min(handle("adj", 1 / 6), 0.5)
        x, y = (radius * across, radius * down) if form == "roundRect" else (0.16, 0.5)
        middles = (1 - x, 1 - y), (x, 1 - y), (x, y), (1 - x, y)
        return [point for quarter, middle in enumerate(middles) for point in arc(middle, (x, y), 90 * quarter, 90)]
    if form in ("rightArrow", "leftArrow", "leftRightArrow"):
        return _arrow(handle, across, form != "rightArrow", form != "leftArrow")
    if form in ("downArrow", "upArrow", "upDownArrow"):
        return [(y, x) for x, y in _arrow(handle, down, form != "downArrow", form != "upArrow")]
    if form == "wedgeRectCallout":
        return _callout(handle("adj1", -0.20833), handle("adj2", 0.625))
    usual = {"triangle": 0.5, "homePlate": 0.5, "chevron": 0.5, "octagon": 0.29289}.get(form, 0.25)
    x, y = min(handle("adj", usual) * across, 1), min(handle("adj", usual) * down, 1)
    cornered: dict[str, list[Point]] = {
        "triangle": [(handle("adj", usual), 0), (1, 1), (0, 1)],
        "parallelogram": [(x, 0), (1, 0), (1 - x, 1), (0, 1)],
        "trapezoid": [(x, 0), (1 - x, 0), (1, 1), (0, 1)],
        "hexagon": [(0, 0.5), (x, 0), (1 - x, 0), (1, 0.5), (1 - x, 1), (x, 1)],
        "octagon": [(0, y), (x, 0), (1 - x, 0), (1, y), (1, 1 - y), (1 - x, 1), (x, 1), (0, 1 - y)],
        "homePlate": [(0, 0), (1 - x, 0), (1, 0.5), (1 - x, 1), (0, 1)],
        "chevron": [(0, 0), (1 - x, 0), (1, 0.5), (1 - x, 1), (0, 1), (x, 0.5)],
    }
    if form not in cornered:
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("a shape of the kind “%(form)s”", form=form[:40]))
    return cornered[form]


def _arrow(handle: Handle, scale: float, points_back: bool, points_on: bool) -> list[Point]:
    head = min(handle("adj2", 0.5) * scale, 0.5 if points_back and points_on else 1)
    edge = (1 - min(handle("adj1", 0.5), 1)) / 2
    tip = [(1 - head, edge), (1 - head, 0.0), (1.0, 0.5), (1 - head, 1.0), (1 - head, 1 - edge)]
    tail = [(1.0, edge), (1.0, 1 - edge)]
    return [*(tip if points_on else tail), *((1 - x, 1 - y) for x, y in (tip if points_back else tail))]


def _callout(x: float, y: float) -> list[Point]:
    """Its tip is so far from the middle, and leaves the nearest side."""
    is_upright = abs(y) > abs(x)
    near, far = (7 / 12, 10 / 12) if (x if is_upright else y) > 0 else (2 / 12, 5 / 12)
    edge = float((y if is_upright else x) > 0)
    feet = [(near, edge), (far, edge)] if is_upright else [(edge, near), (edge, far)]
    side = (2 if edge else 0) if is_upright else (1 if edge else 3)
    wedge = [feet[0], (0.5 + x, 0.5 + y), feet[1]]
    return [*BOX[: side + 1], *(wedge if side < 2 else wedge[::-1]), *BOX[side + 1 :]]
