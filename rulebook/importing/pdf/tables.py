"""Tables on a page: those with rules between their cells, and those set only by the space between columns."""

import re
from bisect import bisect
from itertools import pairwise
from typing import Any

from rulebook.importing.pdf.lines import Box, Glyph, Grid, Line, Stretch, lines_of

MOST_RULES = 600  # more make a drawing; and finding where they cross takes the square of their number
NARROWEST_COLUMN = 9  # less is the space between a box and a change bar
GUTTER = 1.2  # in ems
MARKER_OR_NUMBER = re.compile(r"\W|\(?\w{1,4}[.)]|\S*\d+\.\d\S*")


def ruled_tables(rules: list[Box], glyphs: list[Glyph], page: int) -> tuple[list[Line], list[Glyph]]:
    """The tables, and the glyphs that are in none."""
    found = []
    for cells in _cell_groups(rules):
        area = Box(*(pick(cell[at] for cell in cells) for at, pick in enumerate((min, min, max, max))))
        lefts, tops = sorted({cell.left for cell in cells}), sorted({cell.top for cell in cells})
        held: dict[Box, list[Glyph]] = {cell: [] for cell in cells}
        others: list[Glyph] = []
        cell = None
        for glyph in glyphs:
            if not (cell and cell.holds(*glyph.centre)):
                cell = next((c for c in cells if c.holds(*glyph.centre)), None) if area.holds(*glyph.centre) else None
            (held[cell] if cell else others).append(glyph)
        rows: list[list[list[Line]]] = [[[] for _ in lefts] for _ in tops]
        for cell, own in held.items():
            rows[tops.index(cell.top)][lefts.index(cell.left)] = lines_of(own, page)
        if any(own for cell, own in held.items() if cell.left > area.left + NARROWEST_COLUMN):
            grid = Grid([row for row in rows if any(row)], [*lefts, area.right], len(cells) < len(lefts) * len(tops))
            found.append(Line(page, area.top, solid=grid, bottom=area.bottom, areas=[(page, area)]))
            glyphs = others
    return found, glyphs


def _cell_groups(rules: list[Box]) -> list[list[Box]]:
    if not any(rule.height > max(rule.width, 6) for rule in rules) or len(rules) < 5:
        return []
    from pdfplumber import table

    edges = [
        edge for edge in table.merge_edges(list(map(_edge, rules)), 3, 3, 3, 3) if edge["width"] + edge["height"] > 6
    ]
    if len(edges) > MOST_RULES:
        return []
    edges = table.merge_edges([*edges, *_open_sides(edges)], 3, 3, 3, 3)
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, 3, 3))
    return [[Box(*cell) for cell in group] for group in table.cells_to_tables(cells)]


def _edge(rule: Box) -> dict[str, Any]:
    x, y = (rule.left + rule.right) / 2, (rule.top + rule.bottom) / 2
    is_across = rule.width >= rule.height
    line = rule._replace(top=y, bottom=y) if is_across else rule._replace(left=x, right=x)
    return {
        **dict(zip(("x0", "top", "x1", "bottom"), line, strict=True)),
        **{"width": line.width, "height": line.height, "orientation": "h" if is_across else "v", "object_type": "line"},
    }


def _open_sides(edges: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A table is often ruled inside but not round the outside."""
    boxes = [Box(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in edges]
    sides = []
    for down in (box for box in boxes if box.height):
        crossing = [box for box in boxes if box.left + 9 < down.left < box.right - 9 and box.touches(down, 2)]
        if crossing:
            area = down._replace(left=max(box.left for box in crossing), right=min(box.right for box in crossing))
            sides += [area._replace(right=area.left), area._replace(left=area.right)]
            sides += [area._replace(bottom=area.top), area._replace(top=area.bottom)]
    return list(map(_edge, sides))


def with_spaced_tables(lines: list[Line]) -> list[Line]:
    """Two or more lines in a row that leave the same gutters free are a table."""
    found: list[Line] = []
    at = 0
    while at < len(lines):
        end, columns = _extent(lines, at)
        if sum(len(_columns(line.stretches)) > 1 for line in lines[at:end]) > 1:
            areas = [box for line in lines[at:end] for box in line.boxes]
            doubts = [doubt for line in lines[at:end] for doubt in line.doubts]
            grid = _grid(lines[at:end], columns)
            found.append(Line(lines[at].page, lines[at].base, solid=grid, areas=areas, doubts=doubts))
            at = end
        else:
            found.append(lines[at])
            at += 1
    return found


def _extent(lines: list[Line], start: int) -> tuple[int, list[tuple[float, float]]]:
    first = lines[start]
    columns = _columns(first.stretches)
    if len(columns) < 2 or (len(columns) == 2 and _is_hanging(first)):
        return start, []
    end, stretches = start + 1, list(first.stretches)
    while end < len(lines) and (line := lines[end]).stretches and line.page == first.page:
        gap, merged = line.base - lines[end - 1].base, _columns([*stretches, *line.stretches])
        is_lone = len(_columns(line.stretches)) == 1
        if not 0 < gap < (1.45 if is_lone else 3) * line.size or len(merged) < len(columns):
            break
        if is_lone and line.stretches[0].left < columns[0][1] and not line.words[0].islower():
            break
        end, columns, stretches = end + 1, merged, stretches + line.stretches
    return end, columns


def _is_hanging(line: Line) -> bool:
    """A number or bullet, then its text. "40" beside "25" is a row of figures."""
    first, rest = line.stretches[0].words, line.stretches[1:]
    return bool(MARKER_OR_NUMBER.fullmatch(first)) or (
        any(map(str.isdigit, first)) and len(first.split()) < 3 and sum(len(each.words.split()) for each in rest) > 4
    )


def _columns(stretches: list[Stretch]) -> list[tuple[float, float]]:
    columns: list[tuple[float, float]] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.left):
        if columns and stretch.left - columns[-1][1] < GUTTER * stretch.size:
            columns[-1] = columns[-1][0], max(columns[-1][1], stretch.right)
        else:
            columns.append((stretch.left, stretch.right))
    return columns


def _grid(lines: list[Line], columns: list[tuple[float, float]]) -> Grid:
    lefts = [left for left, _ in columns]
    rows: list[list[list[Line]]] = []
    for before, line in pairwise([lines[0], *lines]):
        cells: list[list[Stretch]] = [[] for _ in columns]
        for stretch in line.stretches:
            cells[bisect(lefts, stretch.left) - 1].append(stretch)
        runs_on = line.base - before.base < 1.45 * line.size and all(c[0].words[0].islower() for c in cells if c)
        if not (rows and runs_on and not all(cells)):
            rows.append([[] for _ in columns])
        for lines_in_cell, own in zip(rows[-1], cells, strict=True):
            lines_in_cell += [Line(line.page, line.base, own)] if own else []
    return Grid(rows, [*lefts, columns[-1][1]])
