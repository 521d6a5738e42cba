"""Markdown and plain text, as blocks. Tabs and aligned columns make tables in both."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from rulebook.importing.blocks import Block, Document, Remark
from rulebook.importing.manuscript import FURNITURE_NOTE
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.typed.columns import join_wrapped_cells
from rulebook.importing.typed.pages import page_numbers, running_headers
from rulebook.importing.typed.tags import BLOCK_TAG, BlockTags, without_inline_tags
from rulebook.importing.typed.wrapping import carries_on, wrap_width
from rulebook.importing.vocabulary import CHANGE_BOX, PAGE_NUMBER
from rulebook.importing.wording import ends_sentence, expects_number, starts_small
from rulebook.languages.saying import say
from rulebook.text.escaping import escape_text

SIGNS_OF_MARKDOWN = re.compile(r"^#{1,6} \S|\*\*\w[^*\n]{0,200}\*\*|^\|[-:| ]+\|$|</p>|~~\w", re.MULTILINE)
HEADING = re.compile(r"(#{1,40})[ \t]+(\S.*)")
ITEM = re.compile(
    r"([-*+•◦▪●·–—]|\(\d{1,3}[a-z]\)|\(?(?:\d{1,3}|[a-z]{1,2}|[ivx]{1,5}|[A-Zα-ωа-яæøå])\)|"
    r"(?:\d{1,3}[a-z]?|[a-z]|[ivx]{1,4})\.)[ \t]+(\S.*)"
)
UNDERLINE = re.compile(r"={3,}|-{3,}")
RULED_LINE = re.compile(r"[=|:+\t ]*-[-=|:+\t ]*|[*= ]{3,}")
CELL_BORDER = re.compile(r"(?<!\\)\|")
GAP = re.compile(r"(?<=\S) {3,}(?=\S)")
COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)
HTML_TABLE = re.compile(r"^ *<table\b(?:(?!^ *<table\b).)*?</table> *$", re.DOTALL | re.MULTILINE)
MOST_STARTS = 200
Line = tuple[int, str]


def read_typed(text: str, *, is_markdown: bool, keep: Collection[str] = ()) -> Document:
    """`keep` are patterns of lines that are no headers, whatever they look like."""
    reading = Reading(is_markdown or bool(SIGNS_OF_MARKDOWN.search(text)), keep)
    reading.read(text)
    return reading.document


def blocks_of(markdown: str, place: str) -> list[Block]:
    """What stands in a cell."""
    if "\n" not in markdown and not ITEM.match(markdown) and not markdown.startswith("#"):
        return [Block("paragraph", place, markdown)] if markdown else []
    blocks = read_typed(markdown, is_markdown=True).blocks
    for block in blocks:
        block.place = place
    return blocks


class Reading:
    def __init__(self, is_markdown: bool, keep: Collection[str]) -> None:
        self.is_markdown, self.keep = is_markdown, keep
        self.document = Document()
        self.blocks = self.document.blocks
        self.open: Block | None = None  # the block that the next line may add to
        self.before = ""  # the line before
        self.indents: list[int] = []  # how far a line must be indented to stand inside each open item
        self.width = 0
        self.counted = ("", 0, 1)
        self.tables: dict[int, list[Block]] = {}  # those written in HTML, by line

    def read(self, text: str) -> None:
        if self.is_markdown:
            text = HTML_TABLE.sub(self._html_table, COMMENT.sub(self._comment, text))
        lines = list(self._lines(text))
        self.width = wrap_width([line for _, line in lines])
        fence: list[str] = []
        last_fence = max((number for number, line in lines if line.strip() == "```"), default=0)
        for (number, line), (_, after) in pairwise([*lines, (0, "")]):
            if fence or (self.is_markdown and line.lstrip().startswith("```") and number < last_fence):
                fence.append(line)
                if len(fence) > 1 and line.strip() == "```":
                    self.blocks.append(Block("paragraph", f"line {number - len(fence) + 1}", "\n".join(fence)))
                    fence, self.open = [], None
            else:
                self.blocks += self.tables.pop(number, [])
                self._take(f"line {number}", line, after)
            self.before = line
        if self.is_markdown:
            _count_lazy_lists(self.blocks)
        for block in self.blocks:
            block.line_starts = [
                len(self._finished(block.text[: at + 1])) - 1 for at in block.line_starts[:MOST_STARTS]
            ]
            block.text = self._finished(block.text)
            block.rows = [[self._finished(cell) for cell in row] for row in block.rows]

    def _line_of(self, found: re.Match[str]) -> int:
        """Counts on from the match before, which keeps a file full of them quick."""
        text, offset, line = self.counted
        offset, line = (offset, line) if text is found.string else (0, 1)
        self.counted = found.string, found.start(), line + found.string.count("\n", offset, found.start())
        return self.counted[2]

    def _comment(self, found: re.Match[str]) -> str:
        place = f"line {self._line_of(found)}"
        self.document.remarks.append(Remark("info", place, say("A hidden comment made no rule."), found[0]))
        return "\n" * found[0].count("\n")

    def _html_table(self, found: re.Match[str]) -> str:
        from rulebook.importing.html.reader import read_html

        line, document = self._line_of(found), read_html(found[0])
        for block in document.blocks:
            block.place = f"line {line}"
        self.tables[line] = document.blocks
        self.document.remarks += document.remarks
        self.document.images |= document.images
        return "\n" * found[0].count("\n")

    def _lines(self, text: str) -> Iterator[Line]:
        tags, lines, in_box = BlockTags(), text.replace("\xa0", " ").split("\n"), False
        headers, numbers = running_headers(lines, self.keep), page_numbers(lines)
        self.document.furniture = list(dict.fromkeys(headers.values()))
        for index, line in enumerate(lines if self.is_markdown else join_wrapped_cells(lines)):
            if line is None:
                continue
            if index in headers:
                self.document.remarks.append(
                    Remark("info", f"line {index + 1}", FURNITURE_NOTE, line.strip(), "furniture")
                )
                continue
            if index in numbers or PAGE_NUMBER.fullmatch(line.strip()):
                self.document.remarks.append(
                    Remark("info", f"line {index + 1}", say("A page number was dropped."), line)
                )
                continue
            line = line.replace("\f", "")
            in_box = line.startswith(">") and (in_box or bool(CHANGE_BOX.match(line.lstrip("> "))))
            if in_box:
                line = line[1:].removeprefix(" ")
            if not self.is_markdown and _is_in_columns(line, lines[max(index - 1, 0) : index + 2]):
                line = GAP.sub("\t", line.strip())
            if self.is_markdown and "\t" not in line and not line.startswith("|") and BLOCK_TAG.search(line):
                yield from ((index + 1, part) for part in tags.lines(line))
            else:
                yield index + 1, line

    def _take(self, place: str, line: str, after: str) -> None:
        text, block = line.strip(), self.open
        indent = len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
        if not text:
            self.open = None
        elif len(text) > 2 and RULED_LINE.fullmatch(text):
            if block and block.kind == "paragraph" and UNDERLINE.fullmatch(text) and block.text == self.before.strip():
                block.kind, block.level = "heading", 1 if text[0] == "=" else 2
            self.open = block if block and block.kind == "table" else None
        elif self.is_markdown and (heading := HEADING.match(text)):
            title = re.sub(r" #+\Z", "", heading[2])
            self.blocks.append(Block("heading", place, title, level=len(heading[1])))
            self.open, self.indents = None, []
        elif (cells := self._cells(line, after)) is not None:
            self._row(place, cells)
        elif (item := ITEM.match(text)) and not self._is_wrapped_number(item[1]):
            self._begin(Block("item", place, item[2], "-" if len(item[1]) == 1 else item[1]), indent)
        elif block and block.kind == "table" and "|" not in self.before and (starts_small(text) or indent > 3):
            row = block.rows[-1]
            last = max((index for index, cell in enumerate(row) if cell), default=0)
            row[last] += f" {text}"
        elif block and text.startswith("> ") and block.text.startswith("> "):
            block.text += f"\n{text}"
        elif block and block.kind != "table" and carries_on(self.before, line, self.width, self.is_markdown):
            is_break = self.is_markdown and self.before.endswith(("  ", "\\"))
            joint = "<br>" if is_break else "" if re.search(r"\w-\Z", block.text[-2:]) else " "
            block.text = (block.text.removesuffix("\\") if is_break else block.text) + joint
            block.line_starts += [len(block.text)] if joint == " " and split_number(text) else []
            block.text += text
        else:
            self._begin(Block("paragraph", place, text), indent)

    def _is_wrapped_number(self, marker: str) -> bool:
        """As in "… Operational Instruction" with "1. Then …" on the next line."""
        last = self.before.strip()
        is_full = 0 < self.width * 0.9 < len(self.before) + len(marker)
        in_paragraph = self.open is not None and self.open.kind == "paragraph" and not ends_sentence(last)
        return in_paragraph and marker[0].isdecimal() and marker[-1] == "." and (is_full or expects_number(last))

    def _begin(self, block: Block, indent: int) -> None:
        while self.indents and indent < self.indents[-1]:
            self.indents.pop()
        block.level = len(self.indents)
        if block.kind == "item":
            # One space is a slip between list items, but under a bulleted rule it is meant.
            self.indents.append(indent + (1 if block.marker == "-" and split_number(block.text) else 2))
        self.blocks.append(block)
        self.open = block

    def _cells(self, line: str, after: str) -> list[str] | None:
        text, in_table = line.strip(), self.open is not None and self.open.kind == "table"
        is_header = "|" in after and RULED_LINE.fullmatch(after)
        if text.startswith("|") or ("|" in text and "\t" not in text and (is_header or in_table)):
            cells = CELL_BORDER.split(re.sub(r"(?<!\\)\|\Z", "", text.removeprefix("|")))
            return [cell.strip().replace("\\|", "|") for cell in cells]
        item = ITEM.match(text)
        if item and "\t" not in item[2]:
            return None
        return [cell.strip() for cell in line.split("\t")] if "\t" in (line if in_table else text) else None

    def _row(self, place: str, cells: list[str]) -> None:
        if self.open is None or self.open.kind != "table":
            self.open, self.indents = Block("table", place), []
            self.blocks.append(self.open)
        if self.is_markdown:
            cells = ["\n".join(BlockTags().lines(cell)).strip() if "<" in cell else cell for cell in cells]
        self.open.rows.append(cells)
        self.open.row_places.append(place)

    def _finished(self, text: str) -> str:
        if not text or text.startswith("```"):
            return text
        text = re.sub(r"(?<=\S)[ \t]{2,}|\t", " ", text)
        return without_inline_tags(text).strip() if self.is_markdown else escape_text(text)


def _is_in_columns(line: str, around: list[str]) -> bool:
    """Plain text sets columns with spaces. One wide gap in one line is not enough to tell."""
    gaps = len(GAP.findall(line))
    if gaps != 1:
        return gaps > 1
    return (
        not ITEM.match(line.strip()) and not split_number(line.strip()) and sum(map(bool, map(GAP.search, around))) > 1
    )


def _count_lazy_lists(blocks: list[Block]) -> None:
    """Markdown lets every item be typed as "1.", and shows them counted."""
    counts: dict[int, int] = {}
    for block in blocks:
        counts = {level: count for level, count in counts.items() if level < block.level + (block.kind == "item")}
        if block.kind == "heading" or (block.kind == "item" and block.marker != "1."):
            counts = {level: count for level, count in counts.items() if level < block.level and block.kind == "item"}
        elif block.kind == "item":
            counts[block.level] = counts.get(block.level, 0) + 1
            block.marker = f"{counts[block.level]}."
