"""The paragraphs and tables of anyone's Word document, as blocks."""

from collections.abc import Iterable
from itertools import groupby

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document, Doubt, Look, Remark
from rulebook.importing.grids import told_table_blocks
from rulebook.importing.markup import line_starts, prose_markdown, title_line_starts, title_markdown
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.telling import FOOTNOTE, TITLE_NOTE, doubt
from rulebook.importing.vocabulary import CONTENTS
from rulebook.importing.word.pieces import Paragraph, Piece, Table, words_of
from rulebook.importing.wording import starts_small
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say, say_many
from rulebook.text.runs import Run

INDENT_STEP = 140  # a quarter of a centimetre; less is untidiness, not nesting
LONGEST_ROLE = 40
FEWEST_CHANGE_MARKS = 10
LABELS_REACH = 3  # paragraphs that show something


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


def take_change_marks(pieces: list[Piece], document: Document) -> None:
    """Where asterisks stand on their own in the margin, one beside a line is no bullet either."""
    paragraphs = [piece for piece in pieces if isinstance(piece, Paragraph)]
    alone = [each for each in paragraphs if each.words == "*" and not each.marker and not each.has_figure]
    if len(alone) < FEWEST_CHANGE_MARKS:
        return
    beside = [each for each in paragraphs if each.numbered and each.numbered.pattern == "*"]
    for paragraph in alone:
        paragraph.runs = []
    for paragraph in beside:
        paragraph.numbered, paragraph.first_line = None, 0
    message = say_many(
        "%(count)s asterisk in the margin was taken to mark a change, and was left out.",
        "%(count)s asterisks in the margin were taken to mark changes, and were left out.",
        count := len(alone) + len(beside),
        count=grouped(count),
    )
    document.remarks.append(Remark("info", alone[0].place, message, "*"))


def blocks_of(pieces: Iterable[Piece], document: Document, spare: list[Doubt]) -> list[Block]:
    """A doubt about something that makes no block goes to the one before, or waits in `spare` for the next."""
    blocks: list[Block] = []
    nesting = Nesting()
    pieces = _with_labels_settled(list(pieces), document)
    for is_contents, alike in groupby(pieces, lambda piece: isinstance(piece, Paragraph) and piece.is_contents):
        if is_contents:
            _report_contents(list(alike), blocks, document)
            continue
        for piece in alike:
            made = _table(piece, document, spare) if isinstance(piece, Table) else _kept(piece, nesting, document)
            spare += piece.doubts
            if holder := next(iter(made or blocks[-1:]), None):
                holder.doubts += spare
                spare.clear()
            blocks += made
            if isinstance(piece, Paragraph) and piece.asides:
                asides = blocks_of(piece.asides, document, spare)
                for aside in asides if made and made[0].kind == "item" else ():  # so that the list goes on after it
                    aside.level += (made[0].level + 1) * (aside.look.style == FOOTNOTE)
                blocks += asides
    return blocks


def _with_labels_settled(pieces: list[Piece], document: Document) -> list[Piece]:
    """A few floating words beside a figure label it. Where on it they stand is known only to Word."""
    seen = [p for p in pieces if isinstance(p, Table) or p.labels or p.has_figure or not p.is_blank]
    for at, piece in enumerate(seen):
        if isinstance(piece, Paragraph) and piece.labels:
            near = seen[max(at - LABELS_REACH, 0) : at + LABELS_REACH + 1]
            if any(isinstance(each, Paragraph) and each.has_figure for each in near):
                piece.doubts.append(doubt(document, "label", piece.place, words_of(piece.labels)))
            else:
                piece.asides += piece.labels
            piece.labels = []
    return pieces


def _kept(paragraph: Paragraph, nesting: Nesting, document: Document) -> list[Block]:
    if paragraph.style == "title" and not document.title and not paragraph.marker and paragraph.words:
        document.title = paragraph.words
        document.remarks.append(Remark("info", paragraph.place, TITLE_NOTE, paragraph.words, "title"))
    elif not (paragraph.is_blank and paragraph.marker in ("", "-")):
        return [_paragraph(paragraph, nesting)]
    _report_comments(paragraph, document)
    return []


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
    block.look = Look(
        paragraph.size, (paragraph.indent + paragraph.first_line) / 20, paragraph.beside or paragraph.style
    )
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


def _table(table: Table, document: Document, spare: list[Doubt]) -> list[Block]:
    grid = [[blocks_of(cell, document, spare) for cell in row] for row in table.rows]
    return told_table_blocks(
        document, grid, table.place, table.row_places, table.shades, has_merged_cells=table.has_merged_cells
    )


def _report_contents(entries: list[Piece], before: list[Block], document: Document) -> None:
    words = words_of(entries)
    if before and fold(before[-1].text).strip("*:") in CONTENTS and not before[-1].comments:
        heading = before.pop()
        words = f"{heading.marker} {heading.text}\n{words}".strip()
    document.remarks.append(
        Remark("info", entries[0].place, say("The contents list makes no rules."), words, "contents")
    )
    for entry in entries:
        assert isinstance(entry, Paragraph)
        _report_comments(entry, document)


def _report_comments(paragraph: Paragraph, document: Document) -> None:
    for comment in paragraph.comments:
        document.remarks.append(Remark("info", paragraph.place, say("This comment belongs to no rule."), comment))
