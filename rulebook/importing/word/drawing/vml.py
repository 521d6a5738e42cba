"""The shapes of a drawing as older Word wrote them, in VML."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rulebook.importing.html.appearance import points
from rulebook.importing.pictures import Pose
from rulebook.importing.word.drawing.colours import named_colour
from rulebook.importing.word.drawing.shapes import Box, Frame, Pen, Shape, Undrawable, figure
from rulebook.importing.word.package import Element, R, W, local_name
from rulebook.languages.retelling import reason_of
from rulebook.languages.saying import say

BY_NAME = {"rect": "rect", "image": "rect", "roundrect": "roundRect", "oval": "ellipse", "line": "line"}
BY_TYPE = {
    **{"1": "rect", "75": "rect", "109": "rect", "202": "rect", "4": "diamond", "110": "diamond", "5": "triangle"},
    **{"20": "line", "32": "line", "33": "bentConnector2", "116": "flowChartTerminator", "120": "ellipse"},
}
UNKNOWN = ("shape", "polyline", "curve", "arc")
OFF = ("f", "false")


def shapes_in(parent: Element) -> Iterator[Shape]:
    for element in parent:
        name = local_name(element)
        if style_of(element).get("visibility") == "hidden":
            yield Shape(_frame(element))
        elif name == "group":
            x, y = _pair(element.get("coordorigin", ""))
            width, height = _pair(element.get("coordsize", "1000,1000"))
            for shape in shapes_in(element):
                yield replace(shape, frame=shape.frame.within(_frame(element), Box(x, y, x + width, y + height)))
        elif name in (*BY_NAME, *UNKNOWN):
            yield _shape(element)
        elif name == "txbxContent":
            yield Shape(Frame(0, 0, 0, 0), text=element)


def style_of(element: Element) -> dict[str, str]:
    return dict(re.findall(r"([\w-]+)\s*:\s*([^;]*)", element.get("style", "")))


def _shape(element: Element) -> Shape:
    name, kind = local_name(element), element.get("type", "").rpartition("_t")[2]
    shape = Shape(_frame(element), BY_NAME.get(name) or BY_TYPE.get(kind, "old freehand"))
    shape.text = element.find(f"{{*}}textbox/{W}txbxContent")
    picture = element.find("{*}imagedata")
    if picture is not None and any(name.endswith(("id", "href", "src")) for name in picture.attrib):
        crop = tuple(_fraction(picture.get(f"crop{side}", "")) for side in ("left", "top", "right", "bottom"))
        return replace(shape, form="rect", picture=picture.get(R + "id", ""), pose=Pose(crop))
    if kind == "75":  # a picture's frame without a picture, which only keeps room for a drawing
        return shape
    stroke, fill = (getattr(element.find(f"{{*}}{part}"), "attrib", {}) for part in ("stroke", "fill"))
    try:
        if element.get("adj") or fill.get("type", "solid") != "solid" or element.find("{*}textpath") is not None:
            # Translators: completes "A picture was left out: it has …"
            raise Undrawable(say("an older kind of shape"))
        if element.get("filled") not in OFF:
            shape.fill = named_colour(element.get("fillcolor", "white"))
        if element.get("stroked") not in OFF:
            first, last = (stroke.get(f"{end}arrow", "").replace("none", "") for end in ("start", "end"))
            dashes = () if stroke.get("dashstyle", "solid") == "solid" else (4, 3)
            width = points(element.get("strokeweight", ""), 0) or 0.75
            shape.pen = Pen(named_colour(element.get("strokecolor", "black")), width, dashes, (first, last))
    except Undrawable as fault:
        shape.fault = reason_of(fault)
    return shape


def _frame(element: Element) -> Frame:
    style = style_of(element)
    flips = "x" in style.get("flip", ""), "y" in style.get("flip", "")
    turn = style.get("rotation", "")
    degrees = (figure(turn[:-2]) / 65536 if turn.endswith("fd") else figure(turn)) % 360
    if local_name(element) == "line":
        (x, y), (to_x, to_y) = _pair(element.get("from", "")), _pair(element.get("to", ""))
        flips = flips[0] != (to_x < x), flips[1] != (to_y < y)
        return Frame(min(x, to_x), min(y, to_y), abs(to_x - x), abs(to_y - y), *flips, degrees)
    x, y = (_length(style.get(side, "")) + _length(style.get(f"margin-{side}", "")) for side in ("left", "top"))
    return Frame(x, y, abs(_length(style.get("width", ""))), abs(_length(style.get("height", ""))), *flips, degrees)


def _pair(text: str) -> tuple[float, float]:
    first, _, second = text.partition(",")
    return _length(first), _length(second)


def _length(text: str) -> float:
    """Within a group it has no unit."""
    return figure(text) or points(text.strip(), 0)


def _fraction(text: str) -> float:
    return figure(text[:-1]) / 65536 if text.endswith("f") else figure(text)
