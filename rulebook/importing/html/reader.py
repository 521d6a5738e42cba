"""Reads a web page, or what a program put on the clipboard, into blocks. It runs no script and fetches nothing."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document, Doubt, Look, Remark
from rulebook.importing.grids import MOST_COLUMNS, Cell, told_table_blocks
from rulebook.importing.html.appearance import Appearance, Element, words_in_element
from rulebook.importing.html.counters import generated_text
from rulebook.importing.html.figures import picture_of
from rulebook.importing.html.left_out import EMBEDDED, is_contents, why_left_out
from rulebook.importing.html.mathml import linear
from rulebook.importing.html.notes import take_notes
from rulebook.importing.html.parsing import parsed
from rulebook.importing.markup import (
    furniture_lines,
    line_starts,
    link_address,
    prose_markdown,
    restyled,
    title_line_starts,
    title_markdown,
)
from rulebook.importing.numerals import numeral
from rulebook.importing.pictures import Beside
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.symbols import UNKNOWN, is_symbol_font, shown_in
from rulebook.importing.telling import FOOTNOTE, TITLE_NOTE, as_doubts, doubt
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused
from rulebook.text.runs import Run

HEADINGS = {f"h{rank}": rank for rank in range(1, 7)}
BLOCKS = re.compile(
    "p|div|h[1-6]|section|article|main|aside|header|footer|blockquote|pre|address|figure|figcaption|caption|center|"
    "dl|dt|dd|details|summary|fieldset|legend|form|hr|body|li|tr|td|th"
)
WORD_LEVEL = re.compile(r"\blevel([1-9])")
WORD_NUMBER = re.compile(r"[^\W_]{2}|\d|\w[.)]|\A[A-Za-np-z]\Z")  # a lone "o" is a bullet
COUNTED = later(
    "The page's style sheet draws numbers, which were counted as a browser does. Check them against the page."
)


def read_html(text: str, beside: Beside | None = None, *, keeps_underline: bool = False) -> Document:
    root = parsed(text)
    page = _Page(root, beside, partial(prose_markdown, keeps_underline=keeps_underline))
    document = page.document
    document.title = words_in_element(root.find(".//title"))
    document.language = (root.get("lang") or root.get("xml:lang") or "").partition("-")[0].lower()
    document.blocks = page.blocks_in(root, Run(""))
    if not document.blocks:
        raise Refused(say("The page has no text. If a script or a frame fills it, print it to PDF and import that."))
    document.blocks[-1].doubts += page.doubts
    _take_title(document)
    return document


class _Page:
    def __init__(self, root: Element, beside: Beside | None, written: Callable[[list[Run]], str]) -> None:
        self._written = written
        self.document = Document()
        self.doubts: list[Doubt] = []  # for the block that is being read
        self._appearance, self._beside = Appearance(root), beside
        self._generated = generated_text(root, self._appearance)
        self._notes = take_notes(root, self._appearance)
        self._has_counted = False
        self._blocks: list[Block] = []
        self._runs: list[Run] = []
        self._cited: list[tuple[str, Element]] = []  # the notes that are to follow it
        self._noticed: dict[str, list[str]] = defaultdict(list)
        self._look = Look()  # of its first words
        self._place = "line 1"
        self._marker = ""  # of an item whose first words are still to come
        self._depth = 0

    def blocks_in(self, element: Element, look: Run) -> list[Block]:
        outer = self._blocks, self._marker, self._depth
        self._blocks, self._marker, self._depth = [], "", 0
        self._children(element, look)
        self._close()
        found = self._blocks
        self._blocks, self._marker, self._depth = outer
        return found

    def _children(self, element: Element, look: Run, keeps_lines: bool = False) -> None:
        self._write_generated(element, look)
        self._text(element.text, element, look, keeps_lines)
        for child in element:
            self._element(child, look, keeps_lines)
            self._text(child.tail, element, look, keeps_lines)

    def _write_generated(self, element: Element, look: Run) -> None:
        text, is_counted = self._generated.pop(element, ("", False))
        if is_counted and not self._has_counted:
            self._has_counted = True
            self.doubts.append(doubt(self.document, "numbering", _place(element), text.strip(), COUNTED))
        if is_counted and BLOCKS.fullmatch(element.tag) and self._marker in ("", "-"):
            self._marker = " ".join(text.split())
        elif any(map(str.isalnum, text)) or text.strip() == "§":
            self._runs.append(look._replace(text=text))
        elif text.strip() and element.tag == "li":
            self._marker = self._marker or "-"

    def _text(self, text: str | None, within: Element, look: Run, keeps_lines: bool) -> None:
        if not text:
            return
        if text.strip():
            if not self._look.size:
                blocks = (each for each in (within, *within.iterancestors()) if BLOCKS.fullmatch(each.tag))
                self._look = self._appearance.look(next(blocks, within), self._appearance.size(within))
            text = shown_in(self._appearance.font(within), text)
            if UNKNOWN in text:
                self._noticed["symbol"].append(text.strip()[:200])
            if "s" in look.styles:
                self._noticed["struck"].append(text.strip())
        self._runs.append(look._replace(text=text if keeps_lines else text.replace("\n", " ")))

    def _element(self, element: Element, look: Run, keeps_lines: bool) -> None:
        tag = element.tag
        if self._is_left_out(element):
            return
        look = restyled(look, self._appearance.styles(element, look.styles))
        if tag == "br":
            self._break()
        elif tag in ("ol", "ul", "menu"):
            self._list(element, look)
        elif tag == "table":
            self._table(element, look)
        elif BLOCKS.fullmatch(tag):
            self._block(element, look, keeps_lines or tag == "pre")
        elif not self._stands_for_something(element, look):
            address = element.get("href", "") if tag == "a" else ""
            href = "" if address.startswith("/") else link_address(address)  # a path means nothing away from its site
            self._children(element, look._replace(href=href or look.href), keeps_lines)

    def _block(self, element: Element, look: Run, keeps_lines: bool) -> None:
        """Word writes a list as paragraphs that name their level."""
        self._close()
        self._place, depth = _place(element), self._depth
        if level := WORD_LEVEL.search(self._appearance.declared(element).get("mso-list", "")):
            self._depth = depth if element.tag == "li" else int(level[1])
        self._children(element, look, keeps_lines)
        self._close(HEADINGS.get(element.tag, 0))
        if level:
            self._close_item()
        self._depth = depth

    def _stands_for_something(self, element: Element, look: Run) -> bool:
        """Reads an element that shows something other than its words."""
        tag, declared = element.tag, self._appearance.declared(element)
        if tag in ("img", "svg"):
            told = len(self.document.remarks)
            self._runs.append(picture_of(element, self._appearance, self.document, _place(element), self._beside))
            self.doubts += as_doubts(self.document.remarks[told:], "picture")
        elif tag in ("math", "mml:math"):
            self._noticed["equation"].append(formula := linear(element))
            self._runs.append(look._replace(text=f" {formula} " if element.get("display") == "block" else formula))
        elif element in self._notes:
            mark, note = self._notes.pop(element)
            self._runs.append(Run(f"[{mark}]", ("sup",)))
            self._cited += [] if note is None else [(mark, note)]
        elif declared.get("mso-list") == "ignore":
            marker = words_in_element(element)
            is_counted = WORD_NUMBER.search(marker) and not is_symbol_font(self._appearance.font(element))
            self._marker = marker if is_counted else "-"
        elif "mso-tab-count" in declared or (declared.get("mso-spacerun") and not words_in_element(element)):
            self._runs.append(look._replace(text=" "))
        elif tag == "input" and element.get("type", "").lower() in ("checkbox", "radio"):
            self._runs.append(Run("☐" if element.get("checked") is None else "☒"))
        else:
            return False
        return True

    def _is_left_out(self, element: Element) -> bool:
        if not (reason := why_left_out(element, self._appearance)):
            return False
        (cause, message), words = reason, words_in_element(element)
        if cause and (words or element.tag in EMBEDDED):
            self.doubts.append(doubt(self.document, cause, _place(element), words, message))
        elif message and words:
            source = words[:200] if element.tag == "script" else words
            about = "contents" if is_contents(element) else ""
            self.document.remarks.append(Remark("info", _place(element), message, source, about))
            self.document.furniture += furniture_lines(words) if element.tag in ("header", "footer") else []
        return True

    def _break(self) -> None:
        """Two breaks in a row are how older pages end a paragraph."""
        if next((run.text for run in reversed(self._runs) if run.text.strip(" \t")), "") == "\n":
            self._close()
        else:
            self._runs.append(Run("\n"))

    def _close(self, rank: int = 0) -> None:
        runs, look, self._runs, self._look = self._runs, self._look, [], Look()
        self.doubts += [doubt(self.document, why, self._place, "; ".join(it)) for why, it in self._noticed.items()]
        self._noticed.clear()
        if not any(run.text.strip() or run.image for run in runs):
            if self.doubts and self._blocks and not self._marker:
                self._blocks[-1].doubts += self.doubts
                self.doubts = []
            return
        if rank:
            block = Block("heading", self._place, title_markdown(runs), self._marker, rank)
        elif self._marker:
            block = Block("item", self._place, self._written(runs), self._marker, max(self._depth - 1, 0))
        else:
            block = Block("paragraph", self._place, self._written(runs), level=self._depth)
        block.look, block.line_starts = look, title_line_starts(runs) if rank else line_starts(block.text)
        block.doubts, self.doubts, self._marker = self.doubts, [], ""
        self._blocks.append(block)
        self._add_notes(block.level + 1 if block.kind == "item" else self._depth)

    def _add_notes(self, level: int) -> None:
        cited, place, self._cited = self._cited, self._place, []
        for mark, note in cited:
            blocks = self.blocks_in(note, Run(""))
            for block in blocks:
                block.level, block.look = block.level + level, Look(block.look.size, style=FOOTNOTE)
            if blocks and blocks[0].text:
                blocks[0].text = f"{prose_markdown([Run(f'[{mark}]', ('sup',))])} {blocks[0].text}"
                blocks[0].line_starts = line_starts(blocks[0].text)
            self._blocks += blocks
        self._place = place

    def _close_item(self) -> None:
        """A marker shows even where no words stand beside it."""
        self._close()
        if self._marker not in ("", "-"):
            self._blocks.append(Block("item", self._place, "", self._marker, max(self._depth - 1, 0)))
        self._marker = ""

    def _list(self, element: Element, look: Run) -> None:
        self._close_item()
        form = self._appearance.list_form(element, "decimal" if element.tag == "ol" else "bullet")
        step = 1 if element.get("reversed") is None else -1
        count = _integer(element, "start", 1 if step == 1 else len(element.findall("li"))) - step
        self._depth += 1
        self._text(element.text, element, look, False)
        for child in element:
            self._close()
            if child.tag == "li" and not self._appearance.hides(child):
                count = _integer(child, "value", count + step)
                own = "none" if self._generated.get(child, ("", False))[1] else self._appearance.list_form(child, form)
                self._marker = {"bullet": "-", "none": ""}.get(own, f"{numeral(count, own)}.")
            self._element(child, look, False)
            self._close_item()
            self._text(child.tail, element, look, False)
        self._close()
        self._depth -= 1

    def _table(self, table: Element, look: Run) -> None:
        self._close_item()
        rows = table.xpath("thead/tr") + table.xpath("tr|tbody/tr") + table.xpath("tfoot/tr")
        hidden = [row for row in rows if self._is_left_out(row)]
        doubts, self.doubts = self.doubts, []
        grid: list[list[Cell]] = []
        places: list[str] = []
        shades: list[list[str]] = []
        covered: set[tuple[int, int]] = set()
        for at, row in enumerate(rows):
            cells: list[Cell] = []
            shades.append([])
            for cell in [] if row in hidden else row.xpath("td|th"):
                while (at, len(cells)) in covered:
                    cells.append([])
                down = range(min(_integer(cell, "rowspan", 1), len(rows)))
                across = range(min(_integer(cell, "colspan", 1), MOST_COLUMNS))
                covered.update((at + y, len(cells) + x) for y in down for x in across if x or y)
                self._place = _place(cell)
                styles = self._appearance.styles(cell, self._appearance.styles(row, look.styles))
                struck = Run("", ("s",) if "s" in styles else ())  # a cell's bold is the table's design
                shades[-1] += [""] * (len(cells) - len(shades[-1])) + [self._appearance.shade(cell)]
                cells.append([] if self._is_left_out(cell) else self.blocks_in(cell, struck))
                doubts, self.doubts = doubts + self.doubts, []
                cell.clear(keep_tail=True)
            grid.append(cells)
            places.append(_place(row))
        for row in hidden:
            row.clear(keep_tail=True)
        self._children(table, look)  # the caption, and whatever strayed between the cells
        self._close()
        blocks = told_table_blocks(self.document, grid, _place(table), places, shades, has_merged_cells=bool(covered))
        (blocks[0].doubts if blocks else self.doubts).extend(doubts)
        self._blocks += blocks


def _take_title(document: Document) -> None:
    """A page's only <h1>, above lesser headings, names the book and is no chapter of it."""
    headings = [block for block in document.blocks if block.kind == "heading"]
    first = document.blocks[0]
    is_alone = [block for block in headings if block.level == 1] == [first] and len(headings) > 1
    if is_alone and not (first.marker or split_number(first.text)) and fold(first.text) in fold(document.title):
        document.title = document.blocks.pop(0).text
        document.blocks[0].doubts += first.doubts
        document.remarks.append(Remark("info", first.place, TITLE_NOTE, first.text, "title"))


def _integer(element: Element, attribute: str, otherwise: int) -> int:
    with suppress(ValueError):
        return int(element.get(attribute, ""))
    return otherwise


def _place(element: Element) -> str:
    return f"line {element.sourceline or 1}"
