"""The redline of two texts with their formatting, for whatever shows it: a page, Word or Markdown."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from rulebook.redline.aligning import Piece, align, align_cells
from rulebook.redline.marking import PICTURE, PICTURE_FILL, Look, Op, kept_spans, marked_spans
from rulebook.text.blocks import BULLET, Block, parse_text
from rulebook.text.runs import Run, cut, words_in

Stretch = tuple[Op, Sequence[Run]]
BREAK = "\ufffb"  # stands for a line break, which unlike other white space is a change


class MarkedCell(NamedTuple):
    op: Op  # "equal" if both texts have the cell, whatever changed within it
    stretches: list[Stretch]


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
    olds, news = parse_text(old), parse_text(new)
    return [
        _marked(None if i is None else olds[i], None if j is None else news[j])
        for i, j in align(list(map(_piece, olds)), list(map(_piece, news)))
    ]


def _piece(block: Block) -> Piece:
    return Piece((block.kind, block.depth, block.quoted, block.marker == BULLET), "\t".join(map(words_in, block.cells)))


def _marked(old: Block | None, new: Block | None) -> MarkedBlock:
    if old and new:
        pairs = align_cells(list(map(words_in, old.cells)), list(map(words_in, new.cells)))
        sides = [(None if i is None else old.cells[i], None if j is None else new.cells[j]) for i, j in pairs]
    else:
        sides = [(cell, None) for cell in old.cells] if old else [(None, cell) for cell in new.cells] if new else []
    return MarkedBlock(old, new, [_marked_cell(*side) for side in sides])


def _marked_cell(old: Sequence[Run] | None, new: Sequence[Run] | None) -> MarkedCell:
    if old is None or new is None:
        op: Op = "insert" if old is None else "delete"
        runs = old or new
        return MarkedCell(op, [(op, runs)] if runs else [])
    return MarkedCell("equal", [("equal", new)] if old == new else _stretches(old, new))


def _stretches(old: Sequence[Run], new: Sequence[Run]) -> list[Stretch]:
    old, new = _with_described_pictures(old), _with_described_pictures(new)
    old_text, new_text = _comparable(old), _comparable(new)
    spans = list(marked_spans(old_text, new_text, kept_spans(old_text, new_text, _look(old), _look(new))))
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
