"""The redline of two Markdown texts as a flat list, for other programs."""

import re
from collections.abc import Iterator
from functools import partial

from rulebook.redline.aligning import Piece, align
from rulebook.redline.marking import Op, Span, kept_spans, marked_spans
from rulebook.redline.tables import Grid, align_table, with_tables_whole
from rulebook.text.blocks import ITEM

BOUNDARY = re.compile(rf"\n[ \t]*+(?:\n\s*+|(?=\||#|> |{ITEM.pattern}))")
CELL = re.compile(r"\|(?:[^|\\]|\\.?)*", re.DOTALL)

Placed = tuple[int, str]  # words, after their offset


def redline(old: str, new: str) -> list[tuple[Op, str]]:
    """Without the deletions it is the new text. Without the insertions it is the old, spaced and wrapped as the new."""
    ops: list[tuple[Op, str]] = []
    at = 0
    for span in marked_spans(old, new, _kept(old, new)) if old != new else ():
        ops.append(("equal", new[at : span.new_start]))
        ops.append(("delete", old[span.old_start : span.old_end]))
        ops.append(("insert", new[span.new_start : span.new_end]))
        at = span.new_end
    ops.append(("equal", new[at:]))
    return [(op, words) for op, words in ops if words]


def _kept(old: str, new: str) -> Iterator[Span]:
    olds, news = (list(with_tables_whole(_blocks(text), partial(_is_next_row, text))) for text in (old, new))
    for i, j in align(list(map(_piece, olds)), list(map(_piece, news))):
        if i is not None and j is not None:
            is_table = olds[i][0][1][0] == "|"
            yield from _kept_in_table(olds[i], news[j]) if is_table else _kept_within(olds[i][0], news[j][0])


def _kept_in_table(old: list[Placed], new: list[Placed]) -> Iterator[Span]:
    olds, news = list(map(_cells, old)), list(map(_cells, new))
    columns, rows = align_table(_grid(olds), _grid(news))
    for left, right in ((olds[i], news[j]) for i, j in rows if i is not None and j is not None):
        for i, j in columns:
            if i is not None and j is not None and i < len(left) - 1 and j < len(right) - 1:
                yield from _kept_within(left[i], right[j])
        yield from _kept_within(left[-1], right[-1])


def _kept_within(old: Placed, new: Placed) -> Iterator[Span]:
    (a, before), (b, after) = old, new
    whole = [Span(0, len(before), 0, len(after))] if before.strip() else []
    for span in whole if before == after and before == before.rstrip() else kept_spans(before, after):
        yield Span(a + span.old_start, a + span.old_end, b + span.new_start, b + span.new_end)


def _blocks(text: str) -> list[Placed]:
    """Each paragraph, item and row, with its offset."""
    edges = [0, *(edge for boundary in BOUNDARY.finditer(text) for edge in boundary.span()), len(text)]
    blocks = ((start, text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True))
    return [(start, block) for start, block in blocks if block.strip()]


def _is_next_row(text: str, before: Placed, block: Placed) -> bool:
    return before[1][0] == block[1][0] == "|" and text.count("\n", before[0] + len(before[1]), block[0]) == 1


def _piece(blocks: list[Placed]) -> Piece:
    words = " ".join(block for _, block in blocks)
    item = ITEM.match(words)
    return Piece(words[0] == "|", " ".join(words[item.end() if item else 0 :].split()))


def _cells(row: Placed) -> list[Placed]:
    """Each with the bar before it. The last is the closing bar, or empty."""
    cells = [(row[0] + cell.start(), cell[0]) for cell in CELL.finditer(row[1])]
    return cells if cells[-1][1].strip() == "|" else [*cells, (row[0] + len(row[1]), "")]


def _grid(rows: list[list[Placed]]) -> Grid:
    words = [[cell.strip("|* ") for _, cell in row[:-1]] or [""] for row in rows]
    return Grid(words, any(words[0]))
