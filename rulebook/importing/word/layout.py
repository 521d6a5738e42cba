"""The paragraphs and tables of anyone's Word document, as blocks."""

from collections.abc import Iterable
from itertools import groupby

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document, Look, Remark
from rulebook.importing.grids import merged_cells, table_blocks
from rulebook.importing.markup import line_starts, prose_markdown, title_line_starts, title_markdown
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CONTENTS
from rulebook.importing.word.pieces import Paragraph, Piece, Table, words_of
from rulebook.importing.wording import starts_small
from rulebook.text.runs import Run

INDENT_STEP = 140  # a quarter of a centimetre; less is untidiness, not nesting
LONGEST_ROLE = 40


class Nesting:
    """How deep an item is. Within one list its level says so; between lists, only the indent does."""

    def __init__(self) -> None:
        self.open: list[tuple[int, int, int]] = []  # list, level, indent

    def depth_of(self, item: Paragraph) -> int:
        assert item.numbered
        definition, level = item.numbered.definition, item.numbered.level
        own = [at for at, (other, _, _) in enumerate(self.open) if other == definition]
        if own:
            del self.open[next((at for at in own if self.open[at][1] >= level), own[-1] + 1) :]
        else:
            self.open = [each for each in self.open if each[2] + INDENT_STEP <= item.indent]
        self.open.append((definition, level, item.indent))
        return len(self.open) - 1


def blocks_of(pieces: Iterable[Piece], document: Document) -> list[Block]:
    blocks: list[Block] = []
    nesting = Nesting()
    for is_contents, alike in groupby(pieces, lambda piece: isinstance(piece, Paragraph) and piece.is_contents):
        if is_contents:
            _report_contents(list(alike), blocks, document)
            continue
        for piece in alike:
            if isinstance(piece, Table):
                blocks += _table(piece, document)
                continue
            if piece.style == "title" and not document.title and not piece.marker and piece.words:
                document.title = piece.words
                document.remarks.append(Remark("info", piece.place, "This is the document's title.", piece.words))
                _report_comments(piece, document)
            elif piece.is_blank and piece.marker in ("", "-"):
                _report_comments(piece, document)
            else:
                blocks.append(_paragraph(piece, nesting))
            blocks += blocks_of(piece.asides, document)
    return blocks


def _paragraph(paragraph: Paragraph, nesting: Nesting) -> Block:
    block = Block("paragraph", paragraph.place, marker=paragraph.marker, comments=paragraph.comments)
    if paragraph.rank and paragraph.marker != "-" and not _is_sentence(paragraph):
        nesting.open.clear()
        block.kind, block.level, block.text = "heading", paragraph.rank, title_markdown(paragraph.runs)
    elif row := _tabbed_row(paragraph):
        block.kind, block.rows, block.marker = "table", [row], ""
    else:
        block.text = prose_markdown(paragraph.runs)
        if paragraph.marker:
            block.kind, block.level = "item", nesting.depth_of(paragraph)
    size = max(paragraph.sizes, key=paragraph.sizes.__getitem__, default=0)
    block.look = Look(size, (paragraph.indent + paragraph.first_line) / 20, paragraph.style)
    block.line_starts = title_line_starts(paragraph.runs) if block.kind == "heading" else line_starts(block.text)
    return block


def _is_sentence(paragraph: Paragraph) -> bool:
    """People use a heading's style for emphasis too."""
    words = paragraph.words
    is_numbered = paragraph.marker or split_number(words)
    return not is_numbered and words.endswith(".") and (starts_small(words) or len(words.split()) > 4)


def _tabbed_row(paragraph: Paragraph) -> list[str]:
    """Number, role and text, set in columns with tabs."""
    if not any("\t" in run.text for run in paragraph.runs):
        return []
    cells: list[list[Run]] = [[Run(paragraph.marker)], []]
    for run in paragraph.runs:
        for at, text in enumerate([run.text] if run.image else run.text.split("\t")):
            cells += [[]] if at else []
            cells[-1].append(run._replace(text=text))
    row = list(filter(None, map(prose_markdown, cells)))
    number = split_number(row[0]) if len(row) == 3 else None
    return row if number and not number.rest and len(row[1]) <= LONGEST_ROLE and " " in row[2] else []


def _table(table: Table, document: Document) -> list[Block]:
    blocks = table_blocks([[blocks_of(cell, document) for cell in row] for row in table.rows], table.place)
    if table.has_merged_cells and blocks and blocks[0].rows:
        document.remarks.append(merged_cells(table.place, " ".join(blocks[0].rows[0])))
    return blocks


def _report_contents(entries: list[Piece], before: list[Block], document: Document) -> None:
    words = words_of(entries)
    if before and fold(before[-1].text).strip("*:") in CONTENTS and not before[-1].comments:
        heading = before.pop()
        words = f"{heading.marker} {heading.text}\n{words}".strip()
    document.remarks.append(Remark("info", entries[0].place, "The contents list makes no rules.", words))
    for entry in entries:
        assert isinstance(entry, Paragraph)
        _report_comments(entry, document)


def _report_comments(paragraph: Paragraph, document: Document) -> None:
    for comment in paragraph.comments:
        document.remarks.append(Remark("info", paragraph.place, "This comment belongs to no rule.", comment))
