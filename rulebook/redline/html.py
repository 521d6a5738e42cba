"""A redline as safe HTML."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import cycle, groupby, pairwise
from typing import Literal

from rulebook.redline.blocks import MarkedBlock, Stretch, redline_blocks
from rulebook.text.blocks import BULLET
from rulebook.text.layout import ImageUrl, SetBlock, blocks_html, runs_html
from rulebook.text.render import render_text
from rulebook.text.runs import Run

Side = Literal["old", "new"] | None

CLASSES = {"equal": "", "delete": "struck", "insert": "inserted"}
HIDDEN_FROM = {"old": "insert", "new": "delete", None: ""}
TAG = re.compile(r"(<[^>]*>)")
# A word in angle brackets is no comparison.
SIGNS = re.compile(r"&lt;[^\W\d]\w*&gt;|(?P<signs>(?:&[lg]t;|[+=~])(?: ?(?:&[lg]t;|[+=~]))*)")


def redline_html(old: str, new: str, *, image_url: ImageUrl = None, side: Side = None) -> str:
    """Both texts in one; or one `side`, with only its own marks."""
    if old == new:
        return render_text(new, image_url=image_url)
    return blocks_html(_set(redline_blocks(old, new), side, image_url))


def as_inserted(html: str) -> str:
    """Underlined, ">" would read as "≥" and "+" as "±". So signs are framed, and only the words are underlined."""
    parts = TAG.split(html)  # tags at the odd places
    if not any(found["signs"] for words in parts[::2] for found in SIGNS.finditer(words)):
        return f"<ins>{html}</ins>"
    parts[::2] = ["".join(_signs_apart(words)) for words in parts[::2]]
    return f'<ins class="with-signs">{"".join(parts)}</ins>'


def _signs_apart(words: str) -> Iterator[str]:
    edges = [0, *(edge for found in SIGNS.finditer(words) if found["signs"] for edge in found.span()), len(words)]
    for name, (start, end) in zip(cycle(("words", "sign")), pairwise(edges)):
        if start < end:
            yield f'<span class="{name}">{words[start:end]}</span>'


def _set(blocks: list[MarkedBlock], side: Side, image_url: ImageUrl) -> Iterator[SetBlock]:
    hidden = HIDDEN_FROM[side]
    waiting = ""  # the op of rows that opened a table which the other text has yet to open
    for block in blocks:
        if (op := block.op) == hidden:
            continue
        shape = block.old if side == "old" and block.old else block.shape
        if side is None and shape.opens_table:
            # A table whose first row was replaced is still one table.
            is_open = waiting not in ("", op)
            shape, waiting = shape._replace(opens_table=not is_open), "" if is_open or op == "equal" else op
        elif op != waiting:
            waiting = ""
        cells = [_html(cell.stretches, hidden, image_url) for cell in block.cells if cell.op != hidden]
        if side and len(shape.aligns) == len(block.cells):
            shown = zip(shape.aligns, block.cells, strict=True)
            shape = shape._replace(aligns=tuple(align for align, cell in shown if cell.op != hidden))
        marker = _html(block.marker, hidden, None) if shape.marker not in ("", BULLET) else ""
        yield SetBlock(shape, marker, cells, CLASSES[op])


def _html(stretches: Iterable[Stretch], hidden: str, image_url: ImageUrl) -> str:
    return "".join(_stretch(op, runs, image_url) for op, runs in stretches if op != hidden)


def _stretch(op: str, runs: Sequence[Run], image_url: ImageUrl) -> str:
    if op == "equal":
        return runs_html(runs, image_url)
    words = _with_addresses(runs, image_url)
    return as_inserted(words) if op == "insert" else f"<del>{words}</del>"


def _with_addresses(runs: Sequence[Run], image_url: ImageUrl) -> str:
    """Otherwise a link that leads somewhere else would look the same on both sides."""
    if not any(run.href for run in runs):
        return runs_html(runs, image_url)
    return "".join(
        runs_html(linked, image_url) + (f' <span class="address">({escape(href)})</span>' if href else "")
        for href, linked in groupby(runs, lambda run: run.href)
    )
