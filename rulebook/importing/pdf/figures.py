"""Finds the parts of a page that are pictures or diagrams, and takes each as a PNG."""

from io import BytesIO
from typing import Any

from rulebook.importing.pdf.drawings import Drawings
from rulebook.importing.pdf.glyphs import Frame
from rulebook.importing.pdf.lines import Box, Glyph, lines_of

SMALLEST = 8
LONGEST_LABEL = 10  # words; a sentence inside a drawing is rule text in a decorated box
MOST_PIXELS_ACROSS = 1600


def figures_in(drawings: Drawings, glyphs: list[Glyph]) -> list[Box]:
    figures = [box for box in _clusters(drawings.pictures) if min(box.width, box.height) > SMALLEST]
    figures = [box for box in figures if _share_of_labels(box, glyphs) < 0.15]
    for box in _clusters(drawings.paths) if drawings.shapes else ():
        shapes = sum(map(box.touches, drawings.shapes))
        # The more it is drawn, the more words it may hold: a box with round corners is still a box of text.
        if min(box.width, box.height) > 4 * SMALLEST and _share_of_labels(box, glyphs) < min(0.01 * shapes, 0.15):
            figures.append(box)
    return _clusters(figures)


def picture_of(page: Any, frame: Frame, box: Box) -> bytes:
    width, height = frame.size
    crop = [max(edge, 0) for edge in (box.left, height - box.bottom, width - box.right, box.top)]
    scale = min(2.5, MOST_PIXELS_ACROSS / max(box.width, box.height))
    page.set_rotation(0)
    try:
        bitmap = page.render(scale=scale, rotation=90 * frame.quarter_turns, crop=crop, may_draw_forms=False)
    except ValueError:  # it lies off the page
        return b""
    bitmap.to_pil().save(saved := BytesIO(), "PNG")
    bitmap.close()
    return saved.getvalue()


def _share_of_labels(box: Box, glyphs: list[Glyph]) -> float:
    """How much of the area its words cover; all of it, if they make a sentence."""
    lines = lines_of((glyph for glyph in glyphs if box.holds(*glyph.centre)), 0)
    labels = [stretch for line in lines for stretch in line.stretches]
    inked = sum((label.right - label.left) * label.size for label in labels)
    is_prose = any(label.words.count(" ") >= (1 if label.words.endswith(".") else LONGEST_LABEL) for label in labels)
    return 1 if is_prose else inked / (box.width * box.height)


def _clusters(boxes: list[Box]) -> list[Box]:
    clusters: list[Box] = []
    for box in boxes:
        while near := [cluster for cluster in clusters if cluster.touches(box, 3)]:
            for cluster in near:
                clusters.remove(cluster)
                box = box.around(cluster)
        clusters.append(box)
    return clusters
