"""What a page draws besides text: rules, bullets, pictures and the shapes of diagrams."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from rulebook.importing.pdf.lines import Box
from rulebook.importing.pdf.words import Frame

THICKEST_RULE = 2.5
MOST_SEGMENTS = 60  # a longer path is no table's border
LARGE = 100
LOWEST_PATCH = 5  # a lower one hides no word
Point = tuple[float, float]


class Patch(NamedTuple):
    """A filled shape or a picture, which may hide words."""

    box: Box
    colour: tuple[int, ...]  # only of a plain rectangle
    is_picture: bool
    after: int  # so many of the page's texts were painted before it


@dataclass(slots=True)
class Drawings:
    rules: list[Box] = field(default_factory=list)  # straight across or down
    dots: list[Box] = field(default_factory=list)
    shapes: list[Box] = field(default_factory=list)  # curved or slanting
    paths: list[Box] = field(default_factory=list)  # all of the above, and shaded areas
    outlines: list[Box] = field(default_factory=list)  # closed paths, which may have words in them
    shades: list[Box] = field(default_factory=list)  # areas filled with another colour than white
    pictures: list[Box] = field(default_factory=list)
    blends: list[Box] = field(default_factory=list)  # areas that shade from one colour into another
    patches: list[Patch] = field(default_factory=list)
    texts: list[Any] = field(default_factory=list)  # PDFium's handles, in the order of painting


def read_drawings(page: Any, frame: Frame) -> Drawings:
    found = Drawings()
    drawn = (pdfium.FPDFPage_GetObject(page.raw, at) for at in range(pdfium.FPDFPage_CountObjects(page.raw)))
    for kind, handle, outer in _objects(drawn, PdfMatrix()):
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            found.texts.append(handle)
            continue
        left, low, right, high = corners = [c_float() for _ in range(4)]
        pdfium.FPDFPageObj_GetBounds(handle, *corners)
        box = frame.around([outer.on_point(left.value, low.value), outer.on_point(right.value, high.value)])
        if max(box.width, box.height) > LARGE:
            box = _clipped(box, handle, outer, frame)
        if not box.touches(Box(0, 0, *frame.size)):
            continue
        if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
            found.pictures.append(box)
            found.patches.append(Patch(box, (), True, len(found.texts)))
        elif kind == pdfium.FPDF_PAGEOBJ_SHADING:
            found.blends.append(box)
        else:
            matrix = _matrix(handle).multiply(outer)
            _add_path(found, handle, box, matrix, frame)
            if min(box.width, box.height) > LOWEST_PATCH and _is_painted_in(handle):
                found.patches.append(Patch(box, _patch_colour(handle, matrix, frame), False, len(found.texts)))
    return found


def is_chart(outlines: list[Box], marks: list[Box], words: list[Box]) -> bool:
    """Boxes with words in them, and a line that leads through the open from one of them to another."""
    holders = ([each for each in outlines if each.covers(word, 2)] for word in words)
    nodes = {min(own, key=lambda each: each.area) for own in holders if own}
    links = (mark for mark in marks if min(mark.width, mark.height) < 12 and max(mark.width, mark.height) > 6)
    for link in links if len(nodes) > 1 else ():
        ends = [node for node in nodes if link.touches(node, 6)]
        if len(ends) > 1 and all(_meets_side(link, node) for node in ends):
            return True
    return False


def _meets_side(link: Box, node: Box) -> bool:
    """From outside, and away from the corners, where the borders of a table's cells would meet."""
    x, y = link.centre
    is_amidships = (
        node.top + 3 < y < node.bottom - 3 if link.width > link.height else node.left + 3 < x < node.right - 3
    )
    return is_amidships and not node.grown(2.5).holds(x, y)


def _objects(handles: Iterator[Any], outer: PdfMatrix) -> Iterator[tuple[int, Any, PdfMatrix]]:
    for handle in handles:
        kind = pdfium.FPDFPageObj_GetType(handle)
        if kind == pdfium.FPDF_PAGEOBJ_FORM:
            inner = [pdfium.FPDFFormObj_GetObject(handle, at) for at in range(pdfium.FPDFFormObj_CountObjects(handle))]
            yield from _objects(iter(inner), _matrix(handle).multiply(outer))
        else:
            yield kind, handle, outer


def _is_painted_in(handle: Any) -> bool:
    filled, stroked = c_int(), c_int()
    pdfium.FPDFPath_GetDrawMode(handle, filled, stroked)
    return bool(filled.value) and not pdfium.FPDFPageObj_HasTransparency(handle)


def _patch_colour(handle: Any, matrix: PdfMatrix, frame: Frame) -> tuple[int, ...]:
    """Empty unless the path is a rectangle."""
    if pdfium.FPDFPath_CountSegments(handle) > 6:
        return ()
    outlines, _ = _outlines(handle, matrix, frame)
    sides = [_between(a, b) for outline in outlines for a, b in pairwise(outline)]
    channels = [c_uint() for _ in range(4)]
    is_rectangle = len(outlines) == 1 and len(sides) > 2 and all(min(side.width, side.height) < 0.5 for side in sides)
    if is_rectangle and pdfium.FPDFPageObj_GetFillColor(handle, *channels) and channels[3].value == 255:
        return tuple(channel.value for channel in channels[:3])
    return ()


def _clipped(box: Box, handle: Any, outer: PdfMatrix, frame: Frame) -> Box:
    """A drawing may reach far beyond the part of it that shows."""
    clip, x, y = pdfium.FPDFPageObj_GetClipPath(handle), c_float(), c_float()
    for path in range(pdfium.FPDFClipPath_CountPaths(clip) if clip else 0):
        points = []
        for at in range(pdfium.FPDFClipPath_CountPathSegments(clip, path)):
            pdfium.FPDFPathSegment_GetPoint(pdfium.FPDFClipPath_GetPathSegment(clip, path, at), x, y)
            points.append(outer.on_point(x.value, y.value))
        if points and box.touches(shown := frame.around(points)):
            box = Box(*map(max, box[:2], shown[:2]), *map(min, box[2:], shown[2:]))
    return box


def _matrix(handle: Any) -> PdfMatrix:
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(handle, matrix)
    return PdfMatrix.from_raw(matrix)


def _add_path(found: Drawings, handle: Any, box: Box, matrix: PdfMatrix, frame: Frame) -> None:
    filled, stroked = c_int(), c_int()
    pdfium.FPDFPath_GetDrawMode(handle, filled, stroked)
    if not stroked.value and (not filled.value or (min(box.width, box.height) > THICKEST_RULE and _is_white(handle))):
        return
    found.paths.append(box)
    if 2 < box.width < 7 and abs(box.width - box.height) < 0.5:
        found.dots.append(box)
        return
    outlines, is_curved = _outlines(handle, matrix, frame)
    sides = [_between(a, b) for outline in outlines for a, b in pairwise(outline)]
    straight = [side for side in sides if min(side.width, side.height) < 0.5]
    if min(box.width, box.height) > 8 and (filled.value or _is_closed(handle)):
        found.outlines.append(box)
        if filled.value and not _is_white(handle) and len(outlines) == 1:
            found.shades.append(box)
    if is_curved or any(min(side.width, side.height) > THICKEST_RULE for side in sides):
        found.shapes.append(box)
    elif stroked.value:
        found.rules += straight
    else:
        areas = [_between(min(outline), max(outline)) for outline in map(_corners, outlines)]
        found.rules += [area for area in areas if min(area.width, area.height) < THICKEST_RULE]
        if len(areas) == 2:
            found.rules += _frame_sides(*sorted(areas, key=lambda area: area.width + area.height))


def _is_white(handle: Any) -> bool:
    red, green, blue, alpha = channels = [c_uint() for _ in range(4)]
    is_known = pdfium.FPDFPageObj_GetFillColor(handle, *channels)
    return bool(is_known) and (min(red.value, green.value, blue.value) > 252 or not alpha.value)


def _is_closed(handle: Any) -> bool:
    last = pdfium.FPDFPath_GetPathSegment(handle, pdfium.FPDFPath_CountSegments(handle) - 1)
    return bool(pdfium.FPDFPathSegment_GetClose(last))


def _outlines(handle: Any, matrix: PdfMatrix, frame: Frame) -> tuple[list[list[Point]], bool]:
    outlines: list[list[Point]] = []
    x, y = c_float(), c_float()
    for at in range(pdfium.FPDFPath_CountSegments(handle)):
        segment = pdfium.FPDFPath_GetPathSegment(handle, at)
        kind = pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_BEZIERTO or (outlines and len(outlines[-1]) > MOST_SEGMENTS):
            return [], True
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        outlines[-1].append(frame.point(*matrix.on_point(x.value, y.value)))
    return outlines, False


def _corners(outline: list[Point]) -> list[Point]:
    xs, ys = zip(*outline, strict=True)
    return [(min(xs), min(ys)), (max(xs), max(ys))]


def _between(a: Point, b: Point) -> Box:
    return Box(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]))


def _frame_sides(inner: Box, outer: Box) -> list[Box]:
    """A border may be drawn as the area between two rectangles."""
    sides = (
        outer._replace(right=inner.left),
        outer._replace(left=inner.right),
        outer._replace(bottom=inner.top),
        outer._replace(top=inner.bottom),
    )
    return [side for side in sides if 0.05 < min(side.width, side.height) < THICKEST_RULE]
