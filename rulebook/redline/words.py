"""The redline of two Markdown texts as a flat list, for other programs."""

import re
from collections.abc import Iterator

from rulebook.redline.aligning import Piece, align, align_cells
from rulebook.redline.marking import Op, Span, kept_spans, marked_spans
from rulebook.text.blocks import ITEM

BOUNDARY = re.compile(rf"\n[ \t]*+(?:\n\s*+|(?=\||#|> |{ITEM.pattern}))")
CELL = re.compile(r"\||(?:[^|\\]|\\.?)+", re.DOTALL)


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
    olds, news = _blocks(old), _blocks(new)
    for i, j in align([_piece(block) for _, block in olds], [_piece(block) for _, block in news]):
        if i is not None and j is not None:
            yield from _kept_in_block(*olds[i], *news[j])


def _kept_in_block(old_at: int, old: str, new_at: int, new: str) -> Iterator[Span]:
    if old == new:
        yield Span(old_at, old_at + len(old), new_at, new_at + len(new))
        return
    olds, news = _cells(old_at, old), _cells(new_at, new)
    for i, j in align_cells([cell for _, cell in olds], [cell for _, cell in news]):
        if i is not None and j is not None:
            (a, old_cell), (b, new_cell) = olds[i], news[j]
            for span in kept_spans(old_cell, new_cell):
                yield Span(a + span.old_start, a + span.old_end, b + span.new_start, b + span.new_end)


def _blocks(text: str) -> list[tuple[int, str]]:
    """Each paragraph, item and row, with its offset."""
    edges = [0, *(edge for boundary in BOUNDARY.finditer(text) for edge in boundary.span()), len(text)]
    blocks = ((start, text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True))
    return [(start, block) for start, block in blocks if block.strip()]


def _piece(block: str) -> Piece:
    item = ITEM.match(block)
    return Piece(block[0] == "|", " ".join(block[item.end() if item else 0 :].split()))


def _cells(at: int, block: str) -> list[tuple[int, str]]:
    return [(at + cell.start(), cell[0]) for cell in CELL.finditer(block)] if block[0] == "|" else [(at, block)]
