"""Tables that have rules between their cells, told apart from drawings whose lines happen to close."""

from dataclasses import dataclass
from itertools import groupby, islice

from rulebook.importing.blocks import Doubt
from rulebook.importing.grids import is_told_by_shade
from rulebook.importing.pdf.crossings import SNAP, cells_of, in_groups, tidied
from rulebook.importing.pdf.drawings import Drawings, is_chart
from rulebook.importing.pdf.lines import Box, Grid, Line, Turned, Word, box_around
from rulebook.importing.pdf.open_tables import columns_of
from rulebook.importing.pdf.stretches import lines_of
from rulebook.importing.pdf.turned import turned_lines
from rulebook.languages.saying import later

MOST_RULES = 600  # more make a drawing; and finding where they cross takes the square of their number
NARROWEST_COLUMN = 9  # less is the space between a box and a change bar
FEW_CELLS = 8  # as many as the boxes of a chart may close by chance
MERGED = later("Cells of this table are merged. Their text stands in the first cell only, and the others are empty.")
UNRULED_ROWS = later("This table has no lines between its rows, so each line of text was taken for a row.")


@dataclass(slots=True)
class Lattice:
    """Cells that share their corners."""

    cells: list[Box]
    area: Box

    def cell_of(self, box: Box) -> Box | None:
        return next((cell for cell in self.cells if cell.covers(box, 2)), None)


def lattices_of(rules: list[Box], page: Box) -> tuple[list[Lattice], list[Box]]:
    """The groups of cells; and all closed boxes, in a group or not."""
    if not any(rule.height > max(rule.width, 6) for rule in rules) or len(rules) < 5:
        return [], []
    edges = [edge for edge in tidied(rules) if edge.width + edge.height > 6]
    if len(edges) > MOST_RULES:
        return [], []
    cells = cells_of(tidied([*edges, *_open_sides(edges)]))
    groups = [part for group in in_groups(cells) for part in _without_page_frame(group, page) if len(part) > 1]
    return [Lattice(group, box_around(group)) for group in groups], cells


def _without_page_frame(cells: list[Box], page: Box) -> list[list[Box]]:
    """Some books frame each page, and set its header and footer in cells of the frame."""
    body, width = max(cells, key=lambda cell: cell.area), box_around(cells).width
    if body.area < 0.5 * page.area or body.width < width - SNAP:
        return [cells]
    return [[cell for cell in cells if cell.top < body.top], [cell for cell in cells if cell.top > body.top]]


def is_drawing(lattice: Lattice, drawings: Drawings, words: list[Word]) -> bool:
    """A table's cells fill its outline, and nothing is drawn from one of them into another or away from it."""
    area, cells = lattice.area, lattice.cells
    shapes = [shape for shape in drawings.shapes if area.holds(*shape.centre)]
    for shape in shapes:
        if area.grown(-SNAP).holds(*shape.centre) and not shape.covers(area, SNAP) and not lattice.cell_of(shape):
            return True
    if len(cells) <= FEW_CELLS and any(_leads_away(path, area) for path in drawings.paths):
        return True
    drawn_in = [c for c in cells if any(c.holds(*s.centre) and not s.covers(c, SNAP) for s in shapes)]
    if len(drawn_in) > 0.8 * len(cells):
        return True
    lefts, tops = sorted({cell.left for cell in cells}), sorted({cell.top for cell in cells})
    filled = sum(cell.area for cell in cells) / area.area
    inside = [word for word in words if area.holds(*word.centre)]
    empty = [cell for cell in cells if not any(cell.holds(*word.centre) for word in inside)]
    gaps = [cell for cell in empty if _spans(cell, lefts, tops)]
    if not 0.7 < filled < 1.03 or (filled < 0.97 and len(gaps) > 1):
        return True
    if gaps and sum(not lattice.cell_of(word.box.grown(-0.1 * word.size)) for word in inside) > 1 + len(inside) // 50:
        return True
    boxes, marks = [word.box for word in inside], [path for path in drawings.paths if area.covers(path, SNAP)]
    outlines = [outline for outline in drawings.outlines if area.covers(outline, SNAP)]
    is_irregular = bool(empty) and len(cells) < len(lefts) * len(tops)
    return is_irregular and (is_chart(outlines, marks, boxes) or is_chart(cells, marks, boxes))


def is_in_use(lattice: Lattice, drawings: Drawings, words: list[Word]) -> bool:
    """With words in it, and with something in more than one cell."""
    points = [word.centre for word in words if lattice.area.holds(*word.centre)]
    points += [box.centre for box in (*drawings.pictures, *drawings.shapes)] if points else []
    used = (cell for cell in lattice.cells if any(cell.holds(*point) for point in points))
    return len(list(islice(used, 2))) == 2 or (bool(points) and len(lattice.cells) == 2)


def has_telling_shades(lattice: Lattice, drawings: Drawings, words: list[Word]) -> bool:
    shaded = [each for each in drawings.shades if lattice.area.covers(each, SNAP)]
    if not shaded:
        return False
    rows = [list(row) for _, row in groupby(sorted(lattice.cells, key=lambda c: (c.top, c.left)), lambda c: c.top)]
    marks = [*(word.centre for word in words), *(box.centre for box in (*drawings.pictures, *drawings.shapes))]
    used = [[any(cell.holds(*mark) for mark in marks) for cell in row] for row in rows]
    shades = [["shaded" * any(each.holds(*cell.centre) for each in shaded) for cell in row] for row in rows]
    return is_told_by_shade(used, shades)


def _leads_away(path: Box, area: Box) -> bool:
    if not path.touches(area, 1.5) or area.covers(path, 4) or path.covers(area, 4):
        return False
    is_down = area.left + 6 < path.left and path.right < area.right - 6 and path.height > 2
    return is_down or (area.top + 6 < path.top and path.bottom < area.bottom - 6 and path.width > 2)


def ruled_table(lattice: Lattice, words: list[Word], turned: list[Turned], page: int) -> Line | None:
    """Takes the table's words out of the lists. None, if it is only a frame or its rules tell too little."""
    cells, area = lattice.cells, lattice.area
    lefts, tops = sorted({cell.left for cell in cells}), sorted({cell.top for cell in cells})
    held: dict[Box, list[Word]] = {cell: [] for cell in cells}
    others: list[Word] = []
    cell = None
    for word in words:
        centre = word.centre
        if not (cell and cell.holds(*centre)):
            cell = next((each for each in cells if each.holds(*centre)), None) if area.holds(*centre) else None
        (held[cell] if cell else others).append(word)
    if not any(own for cell, own in held.items() if cell.left > area.left + NARROWEST_COLUMN):
        return None
    heads = [each for each in turned if each.angle % 90 == 0 and area.holds(*each.box.centre)]
    rows: list[list[list[Line]]] = [[[] for _ in lefts] for _ in tops]
    for cell, own in held.items():
        sideways = turned_lines((each for each in heads if cell.holds(*each.box.centre)), page)
        for line in sideways:
            line.floats = True
        rows[tops.index(cell.top)][lefts.index(cell.left)] = lines_of(own, page) + sideways
    rows = [row for row in rows if any(row)]
    if len(lefts) == 2 and all(_has_columns(row[1]) for row in rows) and len(rows[-1][1]) > 1:
        return None
    words[:] = others
    turned[:] = [each for each in turned if each not in heads or not any(c.holds(*each.box.centre) for c in cells)]
    merged = [cell for cell in cells if held[cell] and _spans(cell, lefts, tops) and cell.width < area.width - SNAP]
    causes = [MERGED] * bool(merged)
    if len(rows) <= 2 and (split := _split_rows(rows[-1])):
        rows[-1:], causes = split, [*causes, UNRULED_ROWS]
    grid = Grid(rows, [*lefts, area.right], bool(merged))
    opening = " ".join(line.words for cell in rows[0] for line in cell)[:200]
    doubts = tuple(Doubt("table", f"page {page}", cause, opening) for cause in causes)
    return Line(page, area.top, solid=grid, bottom=area.bottom, areas=[(page, area)], doubts=doubts)


def _spans(cell: Box, lefts: list[float], tops: list[float]) -> bool:
    across = any(cell.left + NARROWEST_COLUMN < left < cell.right - NARROWEST_COLUMN for left in lefts)
    return across or any(cell.top + NARROWEST_COLUMN < top < cell.bottom - NARROWEST_COLUMN for top in tops)


def _has_columns(cell: list[Line]) -> bool:
    stretches = [stretch for line in cell for stretch in line.stretches]
    return all(len(line.stretches) > 1 for line in cell) and len(columns_of(stretches, 0.7)) > 1


def _split_rows(row: list[list[Line]]) -> list[list[list[Line]]]:
    """Where only the columns are ruled, their lines stand level, and none goes on from the one above."""
    filled = [cell for cell in row if cell]
    bases = [line.base for line in filled[0]]
    if len(filled) < 2 or len(bases) < 3 or any(line.words[:1].islower() for line in filled[0]):
        return []
    if any(len(c) != len(bases) or any(abs(a.base - b) > 2 for a, b in zip(c, bases, strict=True)) for c in filled):
        return []
    return [[cell[at : at + 1] for cell in row] for at in range(len(bases))]


def _open_sides(boxes: list[Box]) -> list[Box]:
    """A table is often ruled inside but not round the outside."""
    sides = []
    for down in (box for box in boxes if box.height):
        crossing = [box for box in boxes if box.left + 9 < down.left < box.right - 9 and box.touches(down, 2)]
        if crossing:
            area = down._replace(left=max(box.left for box in crossing), right=min(box.right for box in crossing))
            sides += [area._replace(right=area.left), area._replace(left=area.right)]
            sides += [area._replace(bottom=area.top), area._replace(top=area.bottom)]
    return sides
