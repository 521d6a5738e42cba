"""Reads a web page into blocks. It runs no script and fetches nothing."""

import re
from contextlib import suppress
from typing import Literal

from rulebook import limits
from rulebook.content import CONTROL_CHARACTERS, fold
from rulebook.importing.blocks import Block, Document, Look, Remark
from rulebook.importing.grids import MOST_COLUMNS, Cell, merged_cells, table_blocks
from rulebook.importing.html.appearance import Appearance, Element
from rulebook.importing.markup import (
    line_starts,
    link_address,
    prose_markdown,
    restyled,
    title_line_starts,
    title_markdown,
)
from rulebook.importing.numerals import numeral
from rulebook.importing.pictures import Beside, missing_picture, picture_from_address
from rulebook.importing.rule_numbers import split_number
from rulebook.refusals import Refused
from rulebook.text.runs import Run

HEADINGS = {f"h{rank}": rank for rank in range(1, 7)}
BLOCKS = re.compile(
    "p|div|h[1-6]|section|article|main|aside|header|footer|blockquote|pre|address|figure|figcaption|caption|center|"
    "dl|dt|dd|details|summary|fieldset|legend|form|hr|body|li|tr|td|th"
)
NOT_TEXT = frozenset({"script", "style", "template", "title", "noscript", "button", "select", "textarea"})
EMBEDDED = frozenset({"iframe", "frame", "object", "embed", "video", "audio", "canvas"})
CONTENTS_NAMES = frozenset({"toc", "table-of-contents", "tableofcontents"})
DEEPEST = 200


def read_html(text: str, beside: Beside | None = None) -> Document:
    root = _parsed(text)
    page = _Page(root, beside)
    document = page.document
    document.title = _words(root.find(".//title"))
    document.language = (root.get("lang") or root.get("xml:lang") or "").partition("-")[0].lower()
    document.blocks = page.blocks_in(root)
    if not document.blocks:
        raise Refused("The page has no text. If a script or a frame fills it, print it to PDF and import that.")
    _take_title(document)
    if page.appearance.draws_numbers:
        message = "The page's style sheet draws numbers, which were not read. If rules lack theirs, import it as PDF."
        document.remarks.append(Remark("warning", "line 1", message))
    return document


def _parsed(text: str) -> Element:
    from lxml import etree

    if len(text) > limits.UPLOAD_BYTES:
        raise Refused(f"The page is larger than the limit of {limits.UPLOAD_BYTES // 2**20} MB. Split it.")
    # A browser shows what follows these end tags; this parser would drop it.
    source = re.sub(r"(?i)</(?:body|html)\s*>", "", CONTROL_CHARACTERS.sub(" ", text))
    parser: Element = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(f"{source}<p>".encode(), parser)
    if root is None:
        return etree.Element("html")
    etree.strip_tags(root, "font")  # old editors never close it
    if any(error.level_name == "FATAL" for error in parser.error_log) or root.xpath("/*" * DEEPEST):
        raise Refused("The page's elements are nested too deeply to read. Print it to PDF and import that.")
    return root


class _Page:
    def __init__(self, root: Element, beside: Beside | None) -> None:
        self._beside = beside
        self.document = Document()
        self.appearance = Appearance(root)
        self._blocks: list[Block] = []
        self._runs: list[Run] = []
        self._place = "line 1"
        self._marker = ""  # of an item whose first words are still to come
        self._depth = 0
        self._look = Look()  # of the first words of the block that is being read

    def blocks_in(self, element: Element) -> list[Block]:
        outer = self._blocks, self._marker, self._depth
        self._blocks, self._marker, self._depth = [], "", 0
        self._children(element, Run(""))
        self._close()
        found = self._blocks
        self._blocks, self._marker, self._depth = outer
        return found

    def _children(self, element: Element, look: Run, keeps_lines: bool = False) -> None:
        self._text(element.text, element, look, keeps_lines)
        for child in element:
            self._element(child, look, keeps_lines)
            self._text(child.tail, element, look, keeps_lines)

    def _text(self, text: str | None, within: Element, look: Run, keeps_lines: bool) -> None:
        if text and text.strip() and not self._look.size:
            block = next((each for each in (within, *within.iterancestors()) if BLOCKS.fullmatch(each.tag)), within)
            self._look = self.appearance.look(block, self.appearance.size(within))
        if text:
            self._runs.append(look._replace(text=text if keeps_lines else text.replace("\n", " ")))

    def _element(self, element: Element, look: Run, keeps_lines: bool) -> None:
        tag = element.tag
        if self._is_left_out(element):
            return
        if tag == "br":
            self._break()
        elif tag in ("img", "svg"):
            self._runs.append(self._picture(element))
        elif tag in ("ol", "ul", "menu"):
            self._list(element, look)
        elif tag == "table":
            self._table(element)
        elif BLOCKS.fullmatch(tag):
            self._close()
            self._place = _place(element)
            styles = self.appearance.styles(element, (*look.styles, "strong") if tag == "dt" else look.styles)
            self._children(element, restyled(look, styles), keeps_lines or tag == "pre")
            self._close(HEADINGS.get(tag, 0))
        else:
            address = element.get("href", "") if tag == "a" else ""
            href = "" if address.startswith("/") else link_address(address)  # a path means nothing away from its site
            self._children(
                element, Run("", self.appearance.styles(element, look.styles), href or look.href), keeps_lines
            )

    def _is_left_out(self, element: Element) -> bool:
        tag, role = element.tag, element.get("role", "")
        names = f"{element.get('id', '')} {element.get('class', '')}".lower().split()
        is_frame = tag in ("header", "footer") and element.getparent().tag == "body" and element.find(".//h1") is None
        is_contents = role == "doc-toc" or (CONTENTS_NAMES.intersection(names) and _is_mostly_links(element))
        if tag in ("style", "title"):
            return True
        grade: Literal["info", "warning"]
        if tag in NOT_TEXT:
            grade, message = "info", f"The <{tag}> element is no part of the text."
        elif is_contents:
            grade, message = "info", "The contents list makes no rules."
        elif tag == "nav" or is_frame or role in ("navigation", "banner", "contentinfo"):
            grade, message = "info", "The page's menu, header or footer makes no rules."
        elif tag in EMBEDDED:
            grade, message = "warning", f"What the <{tag}> element shows is not in the file, and was left out."
        elif self.appearance.hides(element):
            grade, message = "warning", "Hidden text was left out."
        else:
            return False
        if (words := _words(element)) or tag in EMBEDDED:
            source = words[:200] if tag == "script" else words
            self.document.remarks.append(Remark(grade, _place(element), message, source))
        return True

    def _break(self) -> None:
        """Two breaks in a row are how older pages end a paragraph."""
        if next((run.text for run in reversed(self._runs) if run.text.strip(" \t")), "") == "\n":
            self._close()
        else:
            self._runs.append(Run("\n"))

    def _picture(self, element: Element) -> Run:
        if element.tag == "svg":
            return missing_picture(self.document, "it is an SVG drawing", _words(element), _place(element))
        return picture_from_address(
            self.document, element.get("src", ""), element.get("alt", ""), _place(element), self._beside
        )

    def _close(self, rank: int = 0) -> None:
        runs, look, self._runs, self._look = self._runs, self._look, [], Look()
        if not any(run.text.strip() or run.image for run in runs):
            return
        if rank:
            self._blocks.append(Block("heading", self._place, title_markdown(runs), self._marker, rank))
        elif self._marker:
            self._blocks.append(Block("item", self._place, prose_markdown(runs), self._marker, self._depth - 1))
        else:
            self._blocks.append(Block("paragraph", self._place, prose_markdown(runs), level=self._depth))
        block = self._blocks[-1]
        block.look, block.line_starts = look, title_line_starts(runs) if rank else line_starts(block.text)
        self._marker = ""

    def _close_item(self) -> None:
        """A marker shows even where no words stand beside it."""
        self._close()
        if self._marker not in ("", "-"):
            self._blocks.append(Block("item", self._place, "", self._marker, self._depth - 1))
        self._marker = ""

    def _list(self, element: Element, look: Run) -> None:
        self._close_item()
        form = self.appearance.list_form(element, "decimal" if element.tag == "ol" else "bullet")
        step = 1 if element.get("reversed") is None else -1
        count = _integer(element, "start", 1 if step == 1 else len(element.findall("li"))) - step
        self._depth += 1
        self._text(element.text, element, look, False)
        for child in element:
            self._close()
            if child.tag == "li" and not self.appearance.hides(child):
                count = _integer(child, "value", count + step)
                own = self.appearance.list_form(child, form)
                self._marker = {"bullet": "-", "none": ""}.get(own, f"{numeral(count, own)}.")
            self._element(child, look, False)
            self._close_item()
            self._text(child.tail, element, look, False)
        self._close()
        self._depth -= 1

    def _table(self, table: Element) -> None:
        self._close_item()
        rows = table.xpath("thead/tr") + table.xpath("tr|tbody/tr") + table.xpath("tfoot/tr")
        grid: list[list[Cell]] = []
        covered: set[tuple[int, int]] = set()
        for at, row in enumerate([row for row in rows if not self._is_left_out(row)]):
            cells: list[Cell] = []
            for cell in row.xpath("td|th"):
                while (at, len(cells)) in covered:
                    cells.append([])
                down = range(min(_integer(cell, "rowspan", 1), len(rows)))
                across = range(min(_integer(cell, "colspan", 1), MOST_COLUMNS))
                covered.update((at + y, len(cells) + x) for y in down for x in across if x or y)
                self._place = _place(cell)
                cells.append([] if self._is_left_out(cell) else self.blocks_in(cell))
                cell.clear(keep_tail=True)
            grid.append(cells)
        for row in rows:
            if self.appearance.hides(row):
                row.clear(keep_tail=True)
        self._children(table, Run(""))  # the caption, and whatever strayed between the cells
        self._close()
        blocks = table_blocks(grid, _place(table))
        if covered and blocks and blocks[0].rows:
            self.document.remarks.append(merged_cells(_place(table), " ".join(blocks[0].rows[0])))
        self._blocks += blocks


def _take_title(document: Document) -> None:
    """A page's only <h1>, above lesser headings, names the book and is no chapter of it."""
    headings = [block for block in document.blocks if block.kind == "heading"]
    first = document.blocks[0]
    is_alone = [block for block in headings if block.level == 1] == [first] and len(headings) > 1
    if is_alone and not (first.marker or split_number(first.text)) and fold(first.text) in fold(document.title):
        document.title = document.blocks.pop(0).text
        document.remarks.append(Remark("info", first.place, "This is the document's title.", first.text))


def _is_mostly_links(element: Element) -> bool:
    return 2 * sum(len(_words(link)) for link in element.iter("a")) > len(_words(element))


def _integer(element: Element, attribute: str, otherwise: int) -> int:
    with suppress(ValueError):
        return int(element.get(attribute, ""))
    return otherwise


def _words(element: Element) -> str:
    return "" if element is None else " ".join(" ".join(element.itertext()).split())


def _place(element: Element) -> str:
    return f"line {element.sourceline or 1}"
