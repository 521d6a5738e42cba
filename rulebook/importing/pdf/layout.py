"""A PDF's paragraphs as blocks: headings by their type, items by their markers, and tables joined across pages."""

from dataclasses import replace
from itertools import pairwise

from rulebook.content import KINDS, fold
from rulebook.importing.blocks import Block, Document, Doubt, Look, Remark
from rulebook.importing.grids import Cell, merged_cells, table_blocks
from rulebook.importing.markup import inline_markdown, prose_markdown, title_markdown
from rulebook.importing.pdf.headings import headings_among
from rulebook.importing.pdf.hyphens import Joiner
from rulebook.importing.pdf.labels import MARKER
from rulebook.importing.pdf.lines import Grid, Line, Sheet
from rulebook.importing.pdf.margins import Margin
from rulebook.importing.pdf.paragraphs import Setting, paragraphs_of
from rulebook.importing.pdf.places import line_starts, spots_of
from rulebook.importing.symbols import UNKNOWN
from rulebook.importing.vocabulary import LABELS
from rulebook.importing.word.house_style import SYMBOLS as SYMBOL_NAMES
from rulebook.importing.wording import starts_small
from rulebook.languages.saying import say
from rulebook.text.runs import Run, words_in

SYMBOL_OF = {name: symbol for symbol, name in SYMBOL_NAMES.items()}


class Layout:
    def __init__(
        self, setting: Setting, joiner: Joiner, margins: dict[Line, Margin], sheets: list[Sheet], document: Document
    ) -> None:
        self.sheets = sheets
        self.setting, self.joiner, self.margins, self.document = setting, joiner, margins, document

    def blocks(self, lines: list[Line]) -> list[Block]:
        paragraphs = paragraphs_of(_tables_joined(lines), self.setting, self.margins)
        headings = headings_among(paragraphs, self.setting, self.margins)
        sizes = sorted({line.size for line in headings}, reverse=True)
        blocks: list[Block] = []
        indents: list[float] = []
        for paragraph in paragraphs:
            margin = self.margins.get(paragraph[0])
            if paragraph[0] in headings:
                rank = sizes.index(paragraph[0].size) + 1
                own = [Block("heading", _place(paragraph[0]), title_markdown(self.joiner.join(paragraph)), level=rank)]
            else:
                own = self._body(paragraph, indents)
            own = self._with_margin(own, margin, _place(paragraph[0])) if margin else own
            self._locate(own, paragraph, margin)
            beside = margin.lines if margin else []
            blocks += own + [self._footnote(note) for line in (*beside, *paragraph) for note in line.notes]
        return blocks

    def _footnote(self, lines: list[Line]) -> Block:
        block = Block("paragraph", _place(lines[0]), prose_markdown(self.joiner.join(lines)))
        self._locate([block], lines, None)
        return block

    def _locate(self, blocks: list[Block], lines: list[Line], margin: Margin | None) -> None:
        first = lines[0]
        boxes = [box for line in lines for box in line.boxes] + (margin.boxes if margin else [])
        left = margin.left if margin else first.left if first.stretches else self.setting.left
        size = first.size if first.stretches else margin.size if margin else 0
        for block in blocks:
            block.look = Look(size, round(max(left - self.setting.left, 0), 1))
            block.spots = spots_of(boxes, self.sheets)
            block.line_starts = line_starts(block.text, [line.words for line in lines])
        if blocks:
            doubted = [*(margin.lines if margin else ()), *lines]
            blocks[-1].doubts += dict.fromkeys(doubt for line in doubted for doubt in line.doubts)
            if any(UNKNOWN in line.words for line in doubted):
                message = say("A character could not be read, and stands as %(sign)s. Type it again.", sign=UNKNOWN)
                blocks[-1].doubts.append(Doubt("symbol", _place(first), message))

    def _body(self, lines: list[Line], indents: list[float]) -> list[Block]:
        first, place = lines[0], _place(lines[0])
        if isinstance(first.solid, Grid):
            return self._table(first.solid, place)
        if first.solid:
            return [Block("paragraph", place, inline_markdown([first.solid]))]
        if not first.stretches:
            return []
        runs = self.joiner.join(lines)
        marker = MARKER.match(words_in(runs))
        while indents and first.left < indents[-1] + 0.7 * first.size:
            indents.pop()
        if not marker:
            return [Block("paragraph", place, prose_markdown(runs))]
        indents.append(first.left)
        text = prose_markdown(_after(runs, marker.end()))
        return [Block("item", place, text, marker["label"] or "-", len(indents) - 1)]

    def _table(self, grid: Grid, place: str) -> list[Block]:
        rows: list[list[Cell]] = []
        for row in grid.rows:
            rows.append([])
            for lines, (left, right) in zip(row, pairwise(grid.borders), strict=True):
                is_walled = not grid.is_open and all(
                    line.stretches[-1].right < right for line in lines if line.stretches
                )
                mended, doubts = self.joiner.mended(lines, left, right) if is_walled else (lines, [])
                rows[-1].append(cell := self._cell(mended, right))
                for block in cell[:1]:
                    block.doubts += doubts
        blocks = table_blocks(rows, place)
        if grid.has_merged_cells and blocks and blocks[0].rows:
            self.document.remarks.append(merged_cells(place, " ".join(blocks[0].rows[0])))
        return blocks

    def _cell(self, lines: list[Line], right: float) -> Cell:
        indents: list[float] = []
        if self._is_one_phrase(lines):
            return [Block("paragraph", _place(lines[0]), prose_markdown(self.joiner.join(lines)))]
        paragraphs = paragraphs_of(lines, replace(self.setting, right=right - self.setting.size / 2))
        return [block for paragraph in paragraphs for block in self._body(paragraph, indents)]

    def _is_one_phrase(self, lines: list[Line]) -> bool:
        """A few words on lines close together, as in the head of a column."""
        is_close = all(0 < line.base - before.base < 1.35 * line.size for before, line in pairwise(lines))
        is_wordy = all(line.words[:1].isalpha() and not MARKER.match(line.words) for line in lines)
        return len(lines) > 1 and is_close and is_wordy and all(line.words[0].islower() for line in lines[1:])

    def _with_margin(self, blocks: list[Block], margin: Margin, place: str) -> list[Block]:
        """A row of number, roles and text, as a table of rules has them. A heading only takes the number."""
        is_heading = bool(blocks) and blocks[0].kind == "heading"
        kinds = [label for label in margin.labels if fold(label) in KINDS or fold(label) in LABELS]
        symbol = "".join(f"[{SYMBOL_OF[label]}] " for label in margin.labels if label in SYMBOL_OF)
        labels = [label for label in margin.labels if label not in kinds and label not in SYMBOL_OF]
        if not labels and not is_heading and kinds and fold(kinds[0]) in LABELS:
            labels = [kinds.pop(0)]
        for kind in kinds:
            self.document.remarks.append(
                Remark("info", place, say("A label that only says what kind of rule this is."), kind)
            )
        cell = inline_markdown([Run(", ".join(label.strip(", ") for label in labels))])
        if is_heading and not (cell or symbol):
            return [replace(blocks[0], marker=margin.number)]
        text = symbol + (blocks.pop(0).text if blocks and blocks[0].kind in ("paragraph", "heading") else "")
        if not margin.number:
            return [Block("paragraph", place, f"**{cell}** {text}".strip() if cell else text), *blocks]
        if not cell:
            return [Block("paragraph", place, text, margin.number), *blocks]
        return [Block("table", place, rows=[[margin.number, cell, text]]), *blocks]


def _tables_joined(lines: list[Line]) -> list[Line]:
    """A table that ends a page goes on in one with the same columns that begins the next."""
    whole: list[Line] = []
    page = 0
    for line in lines:
        above, grid = whole[-1].solid if whole else None, line.solid
        if isinstance(above, Grid) and isinstance(grid, Grid) and line.page > page and _has_same_columns(above, grid):
            _extend(above, grid)
            whole[-1].areas += line.areas
            whole[-1].doubts += tuple(d for d in line.doubts if d.message not in {o.message for o in whole[-1].doubts})
            whole[-1].notes += line.notes
        else:
            whole.append(line)
        page = line.areas[-1][0] if line.areas else line.page
    return whole


def _has_same_columns(one: Grid, other: Grid) -> bool:
    if len(one.borders) != len(other.borders) or one.is_open != other.is_open:
        return False
    offsets = [a - b for a, b in zip(one.borders[:-1], other.borders[:-1], strict=True)]
    return max(offsets) - min(offsets) < 4


def _extend(grid: Grid, more: Grid) -> None:
    def words(row: list[list[Line]]) -> list[str]:
        return [" ".join(line.words for line in cell) for cell in row]

    rows = more.rows[words(more.rows[0]) == words(grid.rows[0]) :]  # the header, repeated
    is_cut = rows and (any(map(starts_small, words(rows[0]))) or all(row[0] for row in grid.rows))
    if is_cut and not rows[0][0]:  # a row that the page's end cut in two
        for cell, rest in zip(grid.rows[-1], rows.pop(0), strict=True):
            cell += rest
    grid.rows += rows
    grid.has_merged_cells |= more.has_merged_cells


def _after(runs: list[Run], length: int) -> list[Run]:
    kept = []
    for run in runs:
        kept.append(run._replace(text=run.text[length:]))
        length = max(length - len(run.text), 0)
    return kept


def _place(line: Line) -> str:
    return f"page {line.page}"
