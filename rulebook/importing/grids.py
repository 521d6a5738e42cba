"""Tables as documents have them, with cells that span others or that only frame a note."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from rulebook.importing.blocks import Block, Document, Remark
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.telling import doubt
from rulebook.languages.saying import later, say

Cell = list[Block]
MOST_COLUMNS = 100
NESTED = later("A table within a table was written as lines, one for each row. Check that it still reads right.")
SHADED = later(
    "Empty cells of this table are shaded, and the shade is not kept. If it means something, say that in them."
)
UNSHADED = {"", "auto", "none", "transparent", "white", "ffffff", "#fff", "#ffffff"}


def is_told_by_shade(grid: Sequence[Sequence[object]], shades: Sequence[Sequence[str]]) -> bool:
    """Below the head, an empty cell has a shade that neither its row nor its column has throughout."""
    plain = [["" if shade.lower() in UNSHADED else shade for shade in row] for row in shades[1:]]
    even = [len(set(column)) == 1 and len(plain) > 1 for column in zip_longest(*plain, fillvalue="")]
    return any(
        shade and not cell and not is_even
        for cells, row in zip(grid[1:], plain, strict=True)
        if len(set(row)) > 1
        for cell, shade, is_even in zip(cells, row, even, strict=False)
    )


def table_blocks(grid: Sequence[Sequence[Cell]], place: str) -> list[Block]:
    """A table with one column in use is a frame around its paragraphs, and gives those."""
    used = sorted({column for row in grid for column, cell in enumerate(row) if cell})
    if len(used) < 2:
        return [block for row in grid for cell in row for block in cell]
    rows = [[_written(row, at) for at in used] for row in grid if any(row)]
    within = [block for row in grid for cell in row for block in cell]
    comments = [comment for block in within for comment in block.comments]
    return [Block("table", place, rows=rows, comments=comments, doubts=[d for block in within for d in block.doubts])]


def told_table_blocks(
    document: Document,
    grid: Sequence[Sequence[Cell]],
    place: str,
    row_places: list[str],
    shades: Sequence[Sequence[str]],
    *,
    has_merged_cells: bool,
) -> list[Block]:
    """The same, with a doubt for whatever a rule's table cannot show."""
    blocks = table_blocks(grid, place)
    within = [block for row in grid for cell in row for block in cell]
    if blocks and blocks[0] is not within[0]:
        table = blocks[0]
        table.row_places = [row_place for row_place, row in zip(row_places, grid, strict=True) if any(row)]
        if has_merged_cells:
            said = merged_cells(place, " ".join(table.rows[0]))
            table.doubts.append(doubt(document, "table", place, said.source, said.message))
        if is_told_by_shade(grid, shades) and not all(map(_is_a_rule, grid[1:])):
            table.doubts.append(doubt(document, "table", place, " ".join(table.rows[0])[:200], SHADED))
        for inner in (block for row in grid if not _is_a_rule(row) for cell in row for block in cell if block.rows):
            table.doubts.append(doubt(document, "table", inner.place, _as_lines(inner.rows)[:200], NESTED))
    return blocks


def _written(row: Sequence[Cell], column: int) -> str:
    """Beside a rule's number, a cell is that rule's text, which may hold a table."""
    cell = row[column] if column < len(row) else []
    if _is_a_rule(row):
        return blocks_as_markdown(cell)
    return blocks_as_markdown(Block("paragraph", b.place, _as_lines(b.rows)) if b.rows else b for b in cell)


def _is_a_rule(row: Sequence[Cell]) -> bool:
    first = next((cell[0] for cell in row if cell), None)
    number = split_number(f"{first.marker} {first.text}".strip()) if first else None
    return bool(number and not number.rest.strip("* "))


def _as_lines(rows: list[list[str]]) -> str:
    """Rule text has no table within a table."""
    joint = " " if all(len(row) == 2 and all(row) for row in rows) else " / "
    return "<br>".join(joint.join(re.sub(r"\s*\n\s*", " ", cell) for cell in row).strip() for row in rows)


def merged_cells(place: str, words: str) -> Remark:
    message = say(
        "Merged cells were split, and their text stands in the first only. Check that the table still reads right."
    )
    return Remark("warning", place, message, words[:200])
