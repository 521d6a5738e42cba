"""Reads a PDF that has a text layer."""

import re
from collections.abc import Callable, Collection

from rulebook.importing.blocks import Block, Document, Remark
from rulebook.importing.pdf.columns import in_reading_order
from rulebook.importing.pdf.footnotes import take_footnotes
from rulebook.importing.pdf.furniture import drop_running_lines, without_contents
from rulebook.importing.pdf.hyphens import Joiner
from rulebook.importing.pdf.layout import Layout
from rulebook.importing.pdf.lines import Line
from rulebook.importing.pdf.margins import take_margins
from rulebook.importing.pdf.open_tables import with_headed_tables, with_spaced_tables
from rulebook.importing.pdf.paragraphs import body_size, setting_of
from rulebook.importing.pdf.side_notes import take_side_notes
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.telling import TITLE_NOTE
from rulebook.importing.vocabulary import DAY
from rulebook.importing.wording import bare

LONGEST_COVER = 600


def read_pdf(data: bytes, progress: Callable[[int, int], None] | None = None, keep: Collection[str] = ()) -> Document:
    """Lines that match a pattern in `keep`, written as in `Document.furniture`, are never left out."""
    from rulebook.importing.pdf.sheets import read_sheets  # PDFium is slow to load

    document = Document()
    sheets = read_sheets(data, document, progress)
    size = body_size([line for sheet in sheets for line in sheet.lines])
    drop_running_lines(sheets, size, document, keep)
    take_side_notes(sheets, size)
    lines = without_contents(in_reading_order(sheets), len(sheets), document)
    for sheet in sheets:
        sheet.lines = []  # only their sizes are needed from here on
    lines, margins = take_margins(with_headed_tables(take_footnotes(lines, size)))
    setting = setting_of(lines, sheets[0].width, [margin.left for margin in margins.values()])
    layout = Layout(setting, Joiner(lines, document), margins, sheets, document)
    document.blocks = layout.blocks(_with_tables(lines, set(margins)))
    _take_title(document)
    _drop_unused_pictures(document)
    return document


def _drop_unused_pictures(document: Document) -> None:
    """Such as those of the headers."""
    texts = (text for block in document.blocks for row in ([block.text], *block.rows) for text in row)
    used = {digest for text in texts for digest in re.findall(r"\(image:(\w+)\)", text)}
    document.images = {digest: data for digest, data in document.images.items() if digest in used}


def _with_tables(lines: list[Line], openers: set[Line]) -> list[Line]:
    """No table runs from one rule into the next."""
    starts = [0, *(at + 1 for at, line in enumerate(lines) if line in openers)]
    found: list[Line] = []
    for start, after in zip(starts, [*starts[1:], len(lines) + 1], strict=True):
        found += with_spaced_tables(lines[start : after - 1]) + lines[after - 1 : after]
    return found


def _take_title(document: Document) -> None:
    """The largest type in the document, used only on its first page: once, or for the lines of a cover's title."""
    headings = [block for block in document.blocks if block.kind == "heading"]
    largest, cover = [block for block in headings if block.level == 1], _cover_of(document.blocks)
    is_on_cover = bool(cover) and largest == cover[: len(largest)]
    has_title = 0 < len(largest) < len(headings) and (len(largest) == 1 or is_on_cover)
    has_title = has_title and largest[0].place == "page 1" and not _is_numbered(largest[0])
    is_all_stressed = len(cover) > 2 and all(block.kind == "heading" for block in cover)
    for block, after in zip(cover if has_title or is_all_stressed else (), document.blocks[1:], strict=False):
        if block.kind == "heading" and after.kind != "table":  # large type, but no chapter
            block.kind, block.level = "paragraph", 0
    if has_title:
        document.title = " ".join(bare(block.text) for block in largest)
        for block in largest:
            document.blocks.remove(block)
        document.remarks.append(Remark("info", "page 1", TITLE_NOTE, document.title, "title"))


def _cover_of(blocks: list[Block]) -> list[Block]:
    """The first page, if it has few words and no rules."""
    cover = [block for block in blocks if block.place == "page 1"]
    is_sparse = len(cover) < len(blocks) and sum(len(block.text) for block in cover) < LONGEST_COVER
    return cover if is_sparse and not any(map(_is_numbered, cover)) else []


def _is_numbered(block: Block) -> bool:
    is_date = re.fullmatch(DAY, bare(f"{block.marker} {block.text}"))
    return bool(block.marker or split_number(block.text)) and not is_date
