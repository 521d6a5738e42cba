"""A rule's text, from the paragraphs of a Word file that Lineside wrote and someone may have edited."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from rulebook.importing.markup import inline_markdown, link_address, restyled, table_as_markdown, tidy_runs
from rulebook.importing.word.house_style import PREFIX, STEP
from rulebook.importing.word.pieces import Paragraph, Piece, Table, paragraphs_in
from rulebook.text.blocks import BULLET, FENCE, ITEM, Block, Kind
from rulebook.text.runs import Run, words_in

KINDS: dict[str, Kind] = {f"{PREFIX}subheading": "heading", f"{PREFIX}code": "code"}
DIVIDERS = {"center": ":-:", "right": "--:", "end": "--:"}


def text_blocks(pieces: Iterable[Piece]) -> Iterator[Block]:
    for piece in pieces:
        if isinstance(piece, Table):
            yield from _rows(piece)
        else:
            yield _paragraph(piece)
            yield from text_blocks(piece.asides)


def appearance(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """All that Word shows of a text. Two texts that differ only in how their Markdown is spelt have the same."""
    shown = []
    for block in blocks:
        cells = [tidy_runs(_as_shown(run, block.kind) for run in cell) for cell in block.cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells or block.is_row or block.marker not in ("", BULLET):
            quoted = block.quoted and block.kind in ("paragraph", "item")
            shown.append(block._replace(cells=tuple(cells), quoted=quoted, aligns=()))
    return tuple(shown)


def as_markdown(blocks: Iterable[Block]) -> str:
    tables = 0

    def table_of(block: Block) -> int:
        nonlocal tables
        tables += block.opens_table
        return tables if block.is_row else 0

    written, after_item = "", False
    for table, alike in groupby((block for block in blocks if appearance([block])), table_of):
        for block, text in [_table(list(alike))] if table else ((block, _line(block)) for block in alike):
            is_item = block.kind == "item"
            written += "\n" if is_item and after_item else "\n\n"
            written += text if block.kind == "code" else re.sub("(?m)^", "  " * block.depth, text)
            after_item = is_item
    return written.strip("\n")


def _as_shown(run: Run, kind: Kind) -> Run:
    unseen = {"u"} if run.href else set()
    unseen |= {"strong"} if kind in ("heading", "header") else set()
    unseen |= {"sub"} if "sup" in run.styles else set()
    return restyled(run, () if run.image else set(run.styles) - unseen)._replace(href=link_address(run.href))


def _paragraph(paragraph: Paragraph) -> Block:
    runs, marker = paragraph.runs, BULLET if paragraph.marker == "-" else paragraph.marker
    depth = max(round(paragraph.indent / STEP), 0)
    quoted = paragraph.style == f"{PREFIX}quote"
    if not marker and paragraph.style == f"{PREFIX}item" and (typed := re.match(r"(\S{1,7})\t", words_in(runs))):
        marker, runs = typed[1], _after_tab(runs)
    if marker:
        return Block("item", (tuple(runs),), max(depth - 1, 0), marker, quoted)
    return Block(KINDS.get(paragraph.style, "paragraph"), (tuple(runs),), depth, "", quoted)


def _after_tab(runs: list[Run]) -> list[Run]:
    at = next(at for at, run in enumerate(runs) if "\t" in run.text)
    return [runs[at]._replace(text=runs[at].text.partition("\t")[2]), *runs[at + 1 :]]


def _rows(table: Table) -> Iterator[Block]:
    for at, row in enumerate(table.rows):
        paragraphs = [list(paragraphs_in(cell)) for cell in row]
        cells = tuple(
            tuple(run for each in cell for run in (Run("\n"), Run(f"{each.marker} "), *each.runs))
            for cell in paragraphs
        )
        aligns = tuple(cell[0].alignment if cell else "" for cell in paragraphs)
        kind: Kind = "header" if table.has_header and not at else "row"
        yield Block(kind, cells, max(round(table.indent / STEP), 0), aligns=aligns, opens_table=not at)


def _table(rows: list[Block]) -> tuple[Block, str]:
    cells = [[inline_markdown(_as_shown(run, row.kind) for run in cell) for cell in row.cells] for row in rows]
    header = [] if rows[0].kind == "header" else [[""]]
    return rows[0], table_as_markdown([*header, *cells], [DIVIDERS.get(align, "---") for align in rows[0].aligns])


def _line(block: Block) -> str:
    if block.kind == "code":
        return f"{FENCE}\n{words_in(block.runs)}\n{FENCE}"
    text = inline_markdown(_as_shown(run, block.kind) for run in block.runs)
    if ITEM.match(text):  # words that only look like the marker of a list
        text = f"&#8226;{text[1:]}" if text[0] == BULLET else re.sub(r"[-*+.)]", r"\\\g<0>", text, count=1)
    opening = "###" if block.kind == "heading" else "-" if block.marker == BULLET else block.marker
    line = f"{opening} {text}".strip()
    return f"> {line}" if block.quoted and not re.match(r"[\d=+−.-]", text) else line
