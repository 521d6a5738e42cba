"""Tables as documents have them, with cells that span others or that only frame a note."""

from collections.abc import Sequence

from rulebook.importing.blocks import Block, Remark
from rulebook.importing.markup import blocks_as_markdown

Cell = list[Block]
MOST_COLUMNS = 100


def table_blocks(grid: Sequence[Sequence[Cell]], place: str) -> list[Block]:
    """A table with one column in use is a frame around its paragraphs, and gives those."""
    used = sorted({column for row in grid for column, cell in enumerate(row) if cell})
    if len(used) < 2:
        return [block for row in grid for cell in row for block in cell]
    rows = [[blocks_as_markdown(row[at]) if at < len(row) else "" for at in used] for row in grid if any(row)]
    comments = [comment for row in grid for cell in row for block in cell for comment in block.comments]
    return [Block("table", place, rows=rows, comments=comments)]


def merged_cells(place: str, words: str) -> Remark:
    message = (
        "Merged cells were split, and their text stands in the first only. Check that the table still reads right."
    )
    return Remark("warning", place, message, words[:200])
