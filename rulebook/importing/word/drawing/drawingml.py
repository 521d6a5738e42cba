"""The shapes of a drawing as Word has written them since 2007."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rulebook.importing.pictures import Pose
from rulebook.importing.word.drawing.colours import Theme, colour_in
from rulebook.importing.word.drawing.outlines import arc, curve
from rulebook.importing.word.drawing.shapes import Box, Colour, Frame, Path, Pen, Point, Shape, Undrawable, figure
from rulebook.importing.word.package import Element, R, W, chosen, is_on, local_name
from rulebook.languages.retelling import reason_of
from rulebook.languages.saying import later, say

POINT = 12_700
DEGREE = 60_000
GROUPS = ("wgp", "grpSp")
# Translators: these complete "A picture was left out: it has …, which Lineside cannot draw."
FOREIGN = {
    "chart": later("a chart"),
    "relIds": "SmartArt",
    "contentPart": later("handwriting"),
    "lockedCanvas": later("a pasted drawing"),
}
DASHES = {"dot": (1, 3), "sysDot": (1, 1), "sysDash": (3, 1), "dash": (4, 3), "lgDash": (8, 3)}
DASH_DOT = (4, 3, 1, 3)


def shapes_in(drawing: Element, theme: Theme) -> list[Shape]:
    extent = drawing.find("*/{*}extent")
    whole = Frame(0, 0, *_pair(extent, "cx", "cy"))
    shapes = list(_shapes(drawing, theme, whole))
    if len(shapes) == 1 and next(drawing.iter("{*}wgp", "{*}wpc"), None) is None:  # its own offset means nothing
        frame = shapes[0].frame
        shapes[0].frame = frame._replace(x=(whole.width - frame.width) / 2, y=(whole.height - frame.height) / 2)
    return shapes


def _shapes(parent: Element, theme: Theme, whole: Frame) -> Iterator[Shape]:
    for element in chosen(parent):
        name = local_name(element)
        if _is_hidden(element):
            yield Shape(Frame(0, 0, 0, 0))
        elif name in GROUPS:
            placing = element.find("{*}grpSpPr/{*}xfrm")
            group = _frame(placing, whole)
            group = group._replace(x=0, y=0) if local_name(parent) == "graphicData" else group
            x, y = _pair(None if placing is None else placing.find("{*}chOff"), "x", "y")
            width, height = _pair(None if placing is None else placing.find("{*}chExt"), "cx", "cy")
            for shape in _shapes(element, theme, whole):
                yield replace(shape, frame=shape.frame.within(group, Box(x, y, x + width, y + height)))
        elif name in ("wsp", "pic"):
            yield _shape(element, theme, whole)
        elif name == "blip":
            yield Shape(whole, picture=element.get(R + "embed", ""))
        elif name == "txbxContent":
            yield Shape(whole, text=element)
        elif name in FOREIGN:
            yield Shape(whole, fault=say(FOREIGN[name]))
        else:
            yield from _shapes(element, theme, whole)


def _is_hidden(element: Element) -> bool:
    names = (each for path in ("{*}docPr", "{*}cNvPr", "{*}nvPicPr/{*}cNvPr") for each in element.iterfind(path))
    return any(is_on(each.get("hidden")) for each in names)


def _shape(element: Element, theme: Theme, whole: Frame) -> Shape:
    settings = element.find("{*}spPr")
    settings = element if settings is None else settings
    shape = Shape(_frame(settings.find("{*}xfrm"), whole), text=element.find(f"{{*}}txbx/{W}txbxContent"))
    for filling in (*element.iterfind("{*}blipFill"), *settings.iterfind("{*}blipFill")):
        blip, crop = filling.find("{*}blip"), filling.find("{*}srcRect")
        shape.picture = "" if blip is None else blip.get(R + "embed", "")
        shape.pose = Pose(tuple(0 if crop is None else _share(crop.get(side)) for side in "ltrb"))
    if (body := element.find("{*}bodyPr")) is not None:
        usual = zip("ltrb", shape.insets, strict=True)
        shape.insets = Box(*(figure(body.get(f"{side}Ins"), inset * POINT) / POINT for side, inset in usual))
        shape.anchor = {"ctr": 0.5, "b": 1}.get(body.get("anchor"), 0)
        shape.text_turn = {"vert": 90, "eaVert": 90, "vert270": 270}.get(body.get("vert"), 0)
    try:
        _outline(shape, settings)
        shape.fill = _fill(settings, _styled(element, "fillRef", theme), theme)
        shape.pen = _pen(settings.find("{*}ln"), _styled(element, "lnRef", theme), theme)
        shape.ink = _styled(element, "fontRef", theme)
    except Undrawable as fault:
        shape.fault = reason_of(fault)
    return shape


def _frame(placing: Element, whole: Frame) -> Frame:
    if placing is None:
        return whole
    size = placing.find("{*}ext")
    width, height = (whole.width, whole.height) if size is None else _pair(size, "cx", "cy")
    flips = is_on(placing.get("flipH")), is_on(placing.get("flipV"))
    x, y = _pair(placing.find("{*}off"), "x", "y")
    return Frame(x, y, abs(width), abs(height), *flips, figure(placing.get("rot")) / DEGREE % 360)


def _pair(element: Element, first: str, second: str) -> Point:
    return (0, 0) if element is None else (figure(element.get(first)) / POINT, figure(element.get(second)) / POINT)


def _share(text: str | None) -> float:
    return figure(text[:-1]) / 100 if text and text.endswith("%") else figure(text) / 100_000


def _styled(element: Element, name: str, theme: Theme) -> Colour | None:
    reference = element.find(f"{{*}}style/{{*}}{name}")
    return None if reference is None or reference.get("idx") == "0" else colour_in(reference, theme)


def _fill(settings: Element, otherwise: Colour | None, theme: Theme) -> Colour | None:
    for element in settings:
        name = local_name(element)
        if name in ("noFill", "solidFill"):
            return colour_in(element, theme)
        if name in ("gradFill", "pattFill", "grpFill"):
            # Translators: completes "A picture was left out: it has …"
            raise Undrawable(say("a shaded or hatched area"))
    return otherwise


def _pen(line: Element, otherwise: Colour | None, theme: Theme) -> Pen | None:
    colour = otherwise if line is None else _fill(line, otherwise, theme)
    if colour is None or line is None:
        return Pen(colour) if colour else None
    if line.get("cmpd", "sng") != "sng":
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("a double line"))
    stated = {local_name(each): each.get("val") or each.get("type", "") for each in line}
    dash = stated.get("prstDash", "dash" if "custDash" in stated else "solid")
    first, last = (stated.get(end, "").replace("none", "") for end in ("headEnd", "tailEnd"))
    dashes = () if dash == "solid" else DASHES.get(dash, DASH_DOT)
    return Pen(colour, figure(line.get("w"), 9525) / POINT, dashes, (first, last))


def _outline(shape: Shape, settings: Element) -> None:
    if (ready := settings.find("{*}prstGeom")) is not None:
        shape.form = ready.get("prst", "rect")
        shape.adjusted = {gd.get("name"): _share(gd.get("fmla", "").removeprefix("val ")) for gd in ready.iter("{*}gd")}
    elif (own := settings.find("{*}custGeom")) is not None:
        shape.form, shape.paths = "", [_path(each, shape.frame) for each in own.iterfind("{*}pathLst/{*}path")]


def _path(path: Element, frame: Frame) -> Path:
    strokes: list[list[Point]] = [[(0, 0)]]
    for step in path:
        name, here = local_name(step), strokes[-1][-1]
        points = [(_length(each, "x"), _length(each, "y")) for each in step]
        if name == "moveTo" and points:
            strokes.append(points)
        elif name == "close":
            strokes[-1].append(strokes[-1][0])
        elif name == "arcTo":
            strokes[-1] += _arc_from(here, step)
        else:
            strokes[-1] += points if name == "lnTo" else curve([here, *points[:3]])
    width = figure(path.get("w")) or frame.width * POINT or 1
    height = figure(path.get("h")) or frame.height * POINT or 1
    scaled = [[(x / width, y / height) for x, y in stroke] for stroke in strokes if len(stroke) > 1]
    return Path(scaled, path.get("fill") != "none", is_on(path.get("stroke", "1")))


def _arc_from(here: Point, step: Element) -> list[Point]:
    across, down, start, sweep = (_length(step, name) for name in ("wR", "hR", "stAng", "swAng"))
    if across != down and (start % (90 * DEGREE) or sweep % (90 * DEGREE)):
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("part of an oval"))
    angle = math.radians(start / DEGREE)
    middle = here[0] - across * math.cos(angle), here[1] - down * math.sin(angle)
    return arc(middle, (across, down), start / DEGREE, sweep / DEGREE)


def _length(element: Element, name: str) -> float:
    length = figure(element.get(name), math.inf)
    if length == math.inf:
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("a shape that is worked out by formulas"))
    return length
