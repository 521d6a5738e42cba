"""Where the drawings of a paragraph stand, and which of them make one figure."""

from dataclasses import dataclass, replace

from rulebook.importing.word.drawing import drawingml, vml
from rulebook.importing.word.drawing.colours import Theme
from rulebook.importing.word.drawing.outlines import LINES, form_of
from rulebook.importing.word.drawing.shapes import Box, Shape, box_around, corners, figure
from rulebook.importing.word.package import Element, is_on, local_name

IN_TEXT = ("column", "paragraph")
SAME_EDGE = {"margin": "column", "text": "column"}
NEAR = 40  # points between the parts of one diagram
MOST_PARTS = 500


@dataclass(slots=True, eq=False)
class Drawing:
    element: Element
    shapes: list[Shape]
    description: str = ""
    floats: bool = False
    overlies: bool = False  # text does not make way for it, so it may mark or cover something
    origin: tuple[str, ...] = ()  # what its shapes are measured from, across and down; nothing if that is unknown
    layer: float = -1  # the text's own; what floats lies above it, or far behind
    parts: int = 1

    @property
    def box(self) -> Box:
        return box_around([point for shape in self.shapes for point in corners(shape.frame)] or [(0, 0)])

    def move(self, x: float, y: float) -> None:
        self.shapes = [replace(s, frame=s.frame._replace(x=s.frame.x + x, y=s.frame.y + y)) for s in self.shapes]


def drawing_of(element: Element, theme: Theme) -> Drawing:
    if local_name(element) != "drawing" and element.find("{*}drawing") is None:
        return _old_drawing(element)
    element = element if local_name(element) == "drawing" else element.find("{*}drawing")
    labels, anchor = element.find(".//{*}docPr"), element.find("{*}anchor")
    description = "" if labels is None else labels.get("descr") or labels.get("title") or ""
    drawing = Drawing(element, drawingml.shapes_in(element, theme), description)
    if anchor is not None:
        drawing.floats, drawing.overlies = True, anchor.find("{*}wrapNone") is not None
        drawing.layer = figure(anchor.get("relativeHeight")) - 1e12 * is_on(anchor.get("behindDoc"))
        offsets = [anchor.find(f"{{*}}position{axis}/{{*}}posOffset") for axis in "HV"]
        if None not in offsets:
            across, down = (offset.getparent().get("relativeFrom", "") for offset in offsets)
            drawing.origin = SAME_EDGE.get(across, across), down
            drawing.move(*(figure(offset.text) / drawingml.POINT for offset in offsets))
    return drawing


def figures_among(drawings: list[Drawing]) -> list[list[Drawing]]:
    """People lay arrows and labels over a picture, or draw a diagram, without grouping its parts."""
    if len(drawings) > MOST_PARTS:
        return [[drawing] for drawing in drawings]
    boxes = {drawing: drawing.box for drawing in drawings}
    figures: list[list[Drawing]] = []
    for drawing in drawings:
        met = [parts for parts in figures if any(_belong_together(drawing, part, boxes) for part in parts)]
        figures = [parts for parts in figures if parts not in met]
        figures.append([*(part for parts in met for part in parts), drawing])
    return sorted(figures, key=lambda parts: min(map(drawings.index, parts)))


def as_one(parts: list[Drawing]) -> Drawing:
    if len(parts) == 1:
        return parts[0]
    shapes = [shape for part in sorted(parts, key=lambda part: part.layer) for shape in part.shapes]
    description = " ".join(filter(None, (part.description for part in parts)))
    return Drawing(parts[0].element, shapes, description, all(part.floats for part in parts), parts=len(parts))


def is_a_line(shape: Shape) -> bool:
    is_thin = min(shape.frame.width, shape.frame.height) < 2 and shape.picture is None and shape.text is None
    return is_thin or form_of(shape) in LINES


def _belong_together(one: Drawing, other: Drawing, boxes: dict[Drawing, Box]) -> bool:
    if not one.origin or one.origin != other.origin or not (one.overlies or other.overlies):
        return False
    are_whole = all(len(each.shapes) > 1 or any(s.picture is not None for s in each.shapes) for each in (one, other))
    return boxes[one].is_near(boxes[other], -1 if are_whole else NEAR)


def _old_drawing(element: Element) -> Drawing:
    outer = next((each for each in element if each.get("style")), element)
    style = vml.style_of(outer)
    drawing = Drawing(element, list(vml.shapes_in(element)), outer.get("alt", ""))
    if style.get("position") == "absolute":
        drawing.floats, drawing.layer = True, figure(style.get("z-index"))
        drawing.overlies = not any(wrap.get("type") for wrap in outer.iterfind("{*}wrap"))
        across, down = (style.get(f"mso-position-{axis}-relative", "text") for axis in ("horizontal", "vertical"))
        if {style.get(f"mso-position-{axis}", "absolute") for axis in ("horizontal", "vertical")} == {"absolute"}:
            drawing.origin = SAME_EDGE.get(across, across), "paragraph" if down == "text" else down
    return drawing
