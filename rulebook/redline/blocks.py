"""The redline of two texts with their formatting, for whatever shows it: a page, Word or Markdown."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rulebook.redline.aligning import Piece, align
from rulebook.redline.marking import PICTURE, PICTURE_FILL, Look, Op, kept_spans, marked_spans
from rulebook.redline.tables import Grid, align_table, with_tables_whole
from rulebook.text.blocks import BULLET, Block, parse_text
from rulebook.text.runs import Run, cut, words_in

Stretch = tuple[Op, Sequence[Run]]
BREAK = "\ufffb"  # stands for a line break, which unlike other white space is a change


class MarkedCell(NamedTuple):
    op: Op  # "equal" if both texts have the cell, whatever changed within it
    stretches: list[Stretch]
    head: str = ""  # its column's, folded


class MarkedBlock(NamedTuple):
    old: Block | None
    new: Block | None
    cells: list[MarkedCell]

    @property
    def op(self) -> Op:
        return "insert" if self.old is None else "delete" if self.new is None else "equal"

    @property
    def shape(self) -> Block:
        shape = self.new or self.old
        assert shape
        return shape

    @property
    def marker(self) -> list[Stretch]:
        old, new = (block.marker if block else "" for block in (self.old, self.new))
        sides: list[tuple[Op, str]] = [("equal", new)] if old == new else [("delete", old), ("insert", new)]
        return [(op, [Run(marker)]) for op, marker in sides if marker]


def redline_blocks(old: str, new: str) -> list[MarkedBlock]:
    olds, news = (list(with_tables_whole(parse_text(text), _is_next_row)) for text in (old, new))
    marked: list[MarkedBlock] = []
    for i, j in align(list(map(_piece, olds)), list(map(_piece, news))):
        if i is None or j is None:
            marked += [_alone(block, "delete") for block in (olds[i] if i is not None else ())]
            marked += [_alone(block, "insert") for block in (news[j] if j is not None else ())]
        elif olds[i][0].is_row:
            marked += _marked_table(olds[i], news[j])
        else:
            marked.append(MarkedBlock(olds[i][0], news[j][0], [_marked_cell(olds[i][0].runs, news[j][0].runs)]))
    return marked


def across_columns(block: MarkedBlock) -> list[MarkedCell]:
    """A row's cells, with those of a column that moved, and so is struck and inserted, compared with each other."""
    struck = {cell.head: cell for cell in block.cells if cell.op == "delete" and cell.head and block.op == "equal"}
    moved = {cell.head: struck[cell.head] for cell in block.cells if cell.op == "insert" and cell.head in struck}

    def runs(cell: MarkedCell) -> list[Run]:
        return [run for _, stretch in cell.stretches for run in stretch]

    return [
        _marked_cell(runs(moved[cell.head]), runs(cell)) if cell.op == "insert" and cell.head in moved else cell
        for cell in block.cells
        if cell is not moved.get(cell.head)
    ]


def _is_next_row(before: Block, block: Block) -> bool:
    return before.is_row and block.is_row and not block.opens_table


def _piece(blocks: list[Block]) -> Piece:
    first, words = blocks[0], "\t".join(words_in(cell) for block in blocks for cell in block.cells)
    return Piece(("table" if first.is_row else first.kind, first.depth, first.quoted, first.marker == BULLET), words)


def _alone(block: Block, op: Op) -> MarkedBlock:
    cells = [MarkedCell(op, [(op, runs)] if runs else []) for runs in block.cells]
    return MarkedBlock(block, None, cells) if op == "delete" else MarkedBlock(None, block, cells)


def _marked_table(old: list[Block], new: list[Block]) -> Iterator[MarkedBlock]:
    """Every row has a cell in every column of both tables, so that each stands under its own header."""
    grids = [Grid([list(map(words_in, row.cells)) for row in rows], rows[0].kind == "header") for rows in (old, new)]
    columns, rows = align_table(*grids)
    sources = [(0, i or 0) if j is None else (1, j) for i, j in columns]
    heads = [grids[side].cell(0, at) * grids[side].has_header for side, at in sources]
    aligns = tuple("".join((old, new)[side][0].aligns[at : at + 1]) for side, at in sources)
    for i, j in rows:
        before, after = (None if at is None else side[at]._replace(aligns=aligns) for side, at in ((old, i), (new, j)))
        cells = []
        for (left, right), head in zip(columns, heads, strict=True):
            was, now = _cell(before, left), _cell(after, right)
            is_void = was is None and now is None  # a struck row in an inserted column, or the other way round
            cell = MarkedCell("insert" if left is None else "delete", []) if is_void else _marked_cell(was, now)
            cells.append(cell._replace(head=head))
        yield MarkedBlock(before, after, cells)


def _cell(row: Block | None, column: int | None) -> Sequence[Run] | None:
    if row is None or column is None:
        return None
    return row.cells[column] if column < len(row.cells) else ()


def _marked_cell(old: Sequence[Run] | None, new: Sequence[Run] | None) -> MarkedCell:
    if old is None or new is None:
        op: Op = "insert" if old is None else "delete"
        runs = old or new
        return MarkedCell(op, [(op, runs)] if runs else [])
    return MarkedCell("equal", [("equal", new)] if old == new else _stretches(old, new))


def _stretches(old: Sequence[Run], new: Sequence[Run]) -> list[Stretch]:
    old, new = _with_described_pictures(old), _with_described_pictures(new)
    old_text, new_text = _comparable(old), _comparable(new)
    is_set_alike = len(old) == len(new) == 1 and not old[0].image and old[0][1:] == new[0][1:]
    looks = (None, None) if is_set_alike else (_look(old), _look(new))
    spans = list(marked_spans(old_text, new_text, kept_spans(old_text, new_text, *looks)))
    struck = list(cut(old, [edge for span in spans for edge in span[:2]]))
    rest = list(cut(new, [edge for span in spans for edge in span[2:]]))
    stretches: list[Stretch] = []
    for at, runs in enumerate(rest):
        stretches += [("delete", struck[at]), ("insert", runs)] if at % 2 else [("equal", runs)]
    return [(op, runs) for op, runs in stretches if runs]


def _with_described_pictures(runs: Sequence[Run]) -> list[Run]:
    """A picture without a description would have no length, and so no place."""
    return [run._replace(text=" ") if run.image and not run.text else run for run in runs]


def _comparable(runs: Sequence[Run]) -> str:
    return "".join(
        PICTURE.ljust(len(run.text), PICTURE_FILL) if run.image else run.text.replace("\n", BREAK) for run in runs
    )


def _look(runs: Sequence[Run]) -> Look:
    ends = list(accumulate(len(run.text) for run in runs))

    def look(start: int, end: int) -> tuple[object, ...]:
        first, last = bisect_right(ends, start), bisect_left(ends, end)
        if first == last:
            return runs[first] if runs[first].image else runs[first][1:]
        return tuple((min(ends[at], end) - start, runs[at][1:]) for at in range(first, last + 1))

    return look
