"""Paints shapes as one PNG picture."""

import math
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import cycle, pairwise

from PIL import Image, ImageChops, ImageDraw

from rulebook.importing.pictures import LONGEST_SIDE, opened_picture, posed
from rulebook.importing.word.drawing.lettering import Label, lettered
from rulebook.importing.word.drawing.outlines import arc, form_of, paths_of
from rulebook.importing.word.drawing.shapes import (
    MOST_SHAPES,
    Colour,
    Frame,
    Pen,
    Point,
    Shape,
    Undrawable,
    box_around,
    corners,
)
from rulebook.languages.saying import say

PIXELS = 2  # to a point
FINER = 2  # it is painted so much larger and then reduced, which smooths its edges
MARGIN = 2
WIDEST_PEN = 50
TEXT_AREA = {"diamond": 0.25, "ellipse": 0.146, "flowChartInputOutput": 0.1}  # so much of each side holds no text


def painted(
    shapes: list[Shape], picture_of: Callable[[str], bytes], labels_of: Callable[[Shape], list[Label]]
) -> bytes:
    if fault := next(
        (shape.fault for shape in shapes if shape.fault), len(shapes) > MOST_SHAPES and say("too many shapes")
    ):
        raise Undrawable(fault)
    canvas = Canvas(shapes)
    for shape in shapes:
        canvas.fill(shape)
        if shape.picture is not None:
            canvas.paste_picture(shape, picture_of(shape.picture))
        canvas.stroke(shape)
        if labels := labels_of(shape):
            canvas.letter(shape, labels)
    canvas.sheet.reduce(FINER).save(saved := BytesIO(), "PNG")
    return saved.getvalue()


class Canvas:
    def __init__(self, shapes: list[Shape]) -> None:
        reach = [point for shape in shapes for point in corners(shape.frame)]
        for shape in shapes:
            reach += (_placed(shape.frame, p) for path in paths_of(shape) for stroke in path.strokes for p in stroke)
        margin = MARGIN + max((_reach(shape.pen) for shape in shapes if shape.pen), default=0)
        box = box_around(reach)
        self.left, self.top = box.left - margin, box.top - margin
        width, height = box.right + margin - self.left, box.bottom + margin - self.top
        self.scale = FINER * min(PIXELS, LONGEST_SIDE / max(width, height))
        self.sheet = Image.new("RGB", (math.ceil(width * self.scale), math.ceil(height * self.scale)), "white")
        self._draw = ImageDraw.Draw(self.sheet, "RGBA")

    def fill(self, shape: Shape) -> None:
        for path in paths_of(shape) if shape.fill else ():
            if shape.fill and path.is_filled and path.strokes:
                self._fill([self._pixels(shape.frame, stroke) for stroke in path.strokes], shape.fill)

    def stroke(self, shape: Shape) -> None:
        if not (pen := shape.pen):
            return
        width = max(min(pen.width, WIDEST_PEN) * self.scale, FINER)
        for stroke in (stroke for path in paths_of(shape) if path.is_stroked for stroke in path.strokes):
            points = self._pixels(shape.frame, stroke)
            is_closed = points[0] == points[-1]
            for dash in _dashed(points + points[1:2] if is_closed else points, [part * width for part in pen.dashes]):
                self._draw.line(dash, pen.colour, round(width), "curve")
            for end, inward in () if is_closed else zip(pen.ends, (points, points[::-1]), strict=True):
                if end:
                    self._draw.polygon(_head(end, inward, max(width, 2 * self.scale)), pen.colour)

    def paste_picture(self, shape: Shape, data: bytes) -> None:
        if not (picture := opened_picture(data)):
            # Translators: completes "A picture was left out: it has …"
            raise Undrawable(say("a picture in a format such as EMF"))
        if form_of(shape) != "rect":
            # Translators: completes "A picture was left out: it has …"
            raise Undrawable(say("a picture that is cut to a shape"))
        frame = shape.frame
        fitted = posed(picture, shape.pose).resize(self._size(frame.width, frame.height), Image.Resampling.BICUBIC)
        middle = frame.point(frame.width / 2, frame.height / 2)
        flipped = fitted.transpose(Image.Transpose.FLIP_LEFT_RIGHT) if frame.flips_across else fitted
        self._paste(
            flipped.transpose(Image.Transpose.FLIP_TOP_BOTTOM) if frame.flips_over else flipped, middle, frame.turn
        )

    def letter(self, shape: Shape, labels: list[Label]) -> None:
        """Word turns words with their shape, but never mirrors them."""
        frame, insets, share = shape.frame, shape.insets, TEXT_AREA.get(form_of(shape), 0)
        width = frame.width * (1 - 2 * share) - insets.left - insets.right
        height = frame.height * (1 - 2 * share) - insets.top - insets.bottom
        middle = frame.point(
            (frame.width + insets.left - insets.right) / 2, (frame.height + insets.top - insets.bottom) / 2
        )
        for room, anchor in (((width, height), shape.anchor), ((frame.width, frame.height), 0.5)):
            try:
                sheet = lettered(labels, self._size(*(room[::-1] if shape.text_turn else room)), self.scale, anchor)
                break
            except Undrawable:
                if room == (frame.width, frame.height):
                    raise
        self._paste(sheet, middle, frame.turn + shape.text_turn + 180 * frame.flips_over)

    def _fill(self, rings: list[list[Point]], colour: Colour) -> None:
        """A ring within a ring is a hole."""
        box = box_around(point for ring in rings for point in ring)
        left, top = int(box.left), int(box.top)
        mask = Image.new("1", (int(box.right) - left + 2, int(box.bottom) - top + 2))
        for ring in rings:
            own = Image.new("1", mask.size)
            ImageDraw.Draw(own).polygon([(x - left, y - top) for x, y in ring], 1)
            mask = ImageChops.logical_xor(mask, own)
        self.sheet.paste(colour[:3], (left, top), mask.convert("L").point([0] * 255 + [colour[3]]))

    def _paste(self, picture: Image.Image, middle: Point, turn: float) -> None:
        turned = picture.convert("RGBA").rotate(-turn, Image.Resampling.BICUBIC, expand=True)
        x, y = (middle[0] - self.left) * self.scale, (middle[1] - self.top) * self.scale
        self.sheet.paste(turned, (round(x - turned.width / 2), round(y - turned.height / 2)), turned)

    def _size(self, width: float, height: float) -> tuple[int, int]:
        longest = 2 * FINER * LONGEST_SIDE
        return min(max(round(width * self.scale), 1), longest), min(max(round(height * self.scale), 1), longest)

    def _pixels(self, frame: Frame, stroke: list[Point]) -> list[Point]:
        placed = (_placed(frame, point) for point in stroke)
        return [((x - self.left) * self.scale, (y - self.top) * self.scale) for x, y in placed]


def _placed(frame: Frame, point: Point) -> Point:
    return frame.point(point[0] * frame.width, point[1] * frame.height)


def _reach(pen: Pen) -> float:
    width = min(max(pen.width, 0), WIDEST_PEN)
    return 1.5 * max(width, 2) if any(pen.ends) else width / 2


def _head(kind: str, inward: list[Point], width: float) -> list[Point]:
    (x, y), half = inward[0], 1.5 * width
    if kind == "oval":
        return arc((x, y), (half, half), 0, 360)
    towards = next((point for point in inward if math.dist(point, (x, y)) > 1), inward[-1])
    angle = math.atan2(towards[1] - y, towards[0] - x)
    outline = [(-1, 0), (0, 1), (1, 0), (0, -1)] if kind == "diamond" else [(-0.4, 0), (2, 1), (2, -1)]
    cos, sin = half * math.cos(angle), half * math.sin(angle)
    return [(x + along * cos - aside * sin, y + along * sin + aside * cos) for along, aside in outline]


def _dashed(points: list[Point], lengths: list[float]) -> Iterator[list[Point]]:
    if not lengths:
        yield points
        return
    pattern = cycle(zip(lengths, cycle((True, False))))
    left, is_drawn = next(pattern)
    for start, end in pairwise(points):
        while (rest := math.dist(start, end)) > 0:
            share = min(left / rest, 1)
            stop = (
                end if share == 1 else (start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)
            )
            if is_drawn:
                yield [start, stop]
            start, left = stop, left - rest
            if left <= 0:
                left, is_drawn = next(pattern)
