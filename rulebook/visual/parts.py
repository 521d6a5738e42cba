"""What a text shows, as parts that each stand on lines of their own. Two texts with equal parts read the same."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulebook import limits
from rulebook.content import CONTROL_CHARACTERS
from rulebook.importing.markup import spelt_runs, table_as_markdown, tidy_runs
from rulebook.text.blocks import BULLET, FENCE, Block
from rulebook.text.runs import Run, words_in
from rulebook.visual.documents import grouped, padded

DIVIDERS = {"": "---", "center": ":-:", "right": "--:"}
TABLE_KINDS = ("header", "divider", "row")


class Part(NamedTuple):
    kind: str  # a block's, or "divider". Every table has a header, if only an empty one, and then a divider
    cells: tuple[tuple[Run, ...], ...]
    depth: int = 0
    marker: str = ""
    quoted: bool = False
    aligns: tuple[str, ...] = ()  # a divider's

    @property
    def words(self) -> str:
        return " ".join(map(words_in, self.cells))


def parts_of(blocks: Iterable[Block]) -> list[Part]:
    return [part for part, _ in placed_parts([(block, range(0)) for block in blocks])]


def placed_parts(placed: Sequence[tuple[Block, range]]) -> list[tuple[Part, range]]:
    """Leaves out what no reader sees: empty paragraphs, doubled spaces, an indent with no item to stand in."""
    parts: list[tuple[Part, range]] = []
    spans, open_items = (span for _, span in placed), 0
    for group in grouped(block for block, _ in placed):
        depth, lines = min(group[0].depth, open_items), [next(spans) for _ in group]
        found = list(_table(group, lines) if group[0].is_row else _text(group[0], lines[0]))
        parts += [(part._replace(depth=depth), span) for part, span in found]
        if found:
            open_items = min(depth + (group[0].kind == "item"), limits.DEPTH)
    return parts


def spelt(part: Part, *, strictly: bool) -> str:
    """As Markdown, without its indent. `strictly` uses tags and backslashes wherever they might be needed."""
    quote = "> " * part.quoted
    if part.kind == "code":
        return f"{quote}{FENCE}\n{part.words}\n{FENCE}"
    cells = [spelt_runs(runs, strictly=strictly) for runs in part.cells]
    if part.kind in TABLE_KINDS:
        return quote + table_as_markdown([cells or [DIVIDERS[align] for align in part.aligns]]).partition("\n")[0]
    return opening_of(part) + cells[0]


def opening_of(part: Part) -> str:
    sign = "###" if part.kind == "heading" else "-" if part.marker == BULLET else part.marker
    return "> " * part.quoted + (f"{sign} " if sign else "")


def _text(block: Block, span: range) -> Iterator[tuple[Part, range]]:
    if block.kind == "code":
        code = "\n".join(line.rstrip() for line in CONTROL_CHARACTERS.sub(" ", words_in(block.runs)).split("\n"))
        runs: tuple[Run, ...] = (Run(code),) if code.strip() else ()
    else:
        runs = _shown(block.runs)
    if runs:
        yield Part(block.kind, (runs,), 0, block.marker, block.quoted), span


def _table(blocks: Sequence[Block], spans: Sequence[range]) -> Iterator[tuple[Part, range]]:
    blocks = padded(blocks)
    rows = [Part(row.kind, tuple(map(_shown, row.cells)), quoted=row.quoted) for row in blocks]
    top = spans[0].start
    if rows[0].kind != "header":
        top -= 2
        rows.insert(0, rows[0]._replace(kind="header", cells=((),) * len(rows[0].cells)))
    elif len(rows) == 1 and not any(rows[0].cells):
        return
    rows.insert(1, Part("divider", (), quoted=rows[0].quoted, aligns=blocks[0].aligns))
    yield from ((row, range(line, line + 1)) for line, row in enumerate(rows, top))


def _shown(runs: Iterable[Run]) -> tuple[Run, ...]:
    """Neither a picture nor a line break can be code, and no space of any width shows at either end."""
    pieces = [
        run._replace(text=text, styles=tuple(s for s in run.styles if s != "code" or not (run.image or text == "\n")))
        for run in runs
        for text in ([run.text] if run.image else re.split("(\n)", run.text))
    ]
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while pieces and not pieces[end].image and not pieces[end].text.strip():
            del pieces[end]
        if pieces:
            pieces[end] = pieces[end]._replace(text=strip(pieces[end].text))
    return tuple(_unstyled_breaks(tidy_runs(pieces)))


def _unstyled_breaks(runs: Iterable[Run]) -> Iterator[Run]:
    for run in runs:
        if "code" in run.styles and "\n" in run.text:
            plain = tuple(style for style in run.styles if style != "code")
            for text in filter(None, re.split("(\n+)", run.text)):
                yield run._replace(text=text, styles=plain if text[0] == "\n" else run.styles)
        else:
            yield run
