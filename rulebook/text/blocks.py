"""Rule text as a flat run of paragraphs, items and table rows.

Markdown's own block rules would renumber lists, need four spaces to nest and swallow link definitions.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rulebook import limits
from rulebook.content import CONTROL_CHARACTERS
from rulebook.text.inline import parse_inline
from rulebook.text.runs import Run

Kind = Literal["paragraph", "heading", "item", "header", "row", "code"]

BULLET = "•"
LABEL = r"(?:\d{1,3}|[a-zA-Z]|[ivx]{2,5}|[IVX]{2,5})"
# Items put in later, and other alphabets. Kept narrow, since a wrapped line may open with "50m.", "(km)" or "it)".
DOUBLED = "|".join(letter * 2 for letter in "abcdefghjklnopqrstuvwyz")
LATER_MARKER = (
    rf"\(?(?:\d{{1,3}}[a-f]{{1,2}}|[a-z][ab]|{DOUBLED}|[^\W\d_])\)|\((?:\d{{1,3}}[A-F]|[a-z][c-f]|[ivx]{{2,4}}[a-c])\)"
    r"|(?:\d{1,3}[a-f]|[α-ωæøå])\."
)
MARKER = re.compile(rf"{LABEL}[.)]|\({LABEL}\)|{LATER_MARKER}")
# "+ 5 km/h" and "> 40 km/h" are quantities. A bullet before a typed letter is how converters write that letter.
ITEM = re.compile(rf"(?:(?:[-*•] +)?(?P<marker>{MARKER.pattern})|[-*•]|\+(?! +\d)) +(?=\S)")
QUOTE = re.compile(r"> +(?=[^\d\s=+−.-]|- |\d+[.)] )|>$")
HEADING = re.compile(r"#{1,6} +(?=\S)")
FENCE = "```"
DIVIDER_CELL = re.compile(r":?-+:?")
CELL = re.compile(r"((?:[^|\\]|\\.?)*)(?:\||$)")
ALIGNMENTS = {(False, True): "right", (True, True): "center"}


class Block(NamedTuple):
    kind: Kind
    cells: tuple[tuple[Run, ...], ...]  # one, unless it is a row
    depth: int = 0  # how many list items it stands within
    marker: str = ""  # an item's: "•", "4.", "a)"
    quoted: bool = False
    aligns: tuple[str, ...] = ()  # for each column of a row's table: "", "center" or "right"
    opens_table: bool = False

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.cells[0]

    @property
    def is_row(self) -> bool:
        return self.kind in ("header", "row")


@dataclass(slots=True)
class _Open:
    """A block whose lines are still being gathered."""

    shape: Block
    lines: list[str] = field(default_factory=list)  # a row's cells
    start: int = 0  # the lines of the text that it stands on
    end: int = 0

    def closed(self) -> Block:
        if self.shape.is_row:
            cells = tuple(map(parse_inline, self.lines))
        else:
            source = "\n".join(self.lines)
            cells = ((Run(source),) if self.shape.kind == "code" else parse_inline(source),)
        return Block(self.shape.kind, cells, *self.shape[2:])


def parse_text(text: str) -> tuple[Block, ...]:
    return tuple(block.closed() for block in _scanned(text))


def parse_with_lines(text: str) -> list[tuple[Block, range]]:
    """The same blocks, each with the lines that it stands on, counted from 0."""
    return [(block.closed(), range(block.start, block.end)) for block in _scanned(text)]


def indent_of(line: str) -> int:
    """Spaces after a quotation's ">" count too."""
    return _stripped(line)[0]


def _scanned(text: str) -> list[_Open]:
    lines = CONTROL_CHARACTERS.sub(" ", text).replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return _counted(_Scanner(lines).scan())


class _Scanner:
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self.at = 0
        self.blocks: list[_Open] = []
        self.indents: list[int] = []  # of the items that are open

    def scan(self) -> list[_Open]:
        running: _Open | None = None  # the paragraph or item that a plain line would continue
        while self.at < len(self.lines):
            indent, quoted, line = _stripped(self.lines[self.at])
            self.at += 1
            if not line:
                running = None
            elif "|" in line and (aligns := self._table_under()):
                self._add_table(line, Block("row", (), self._depth(indent), "", quoted, aligns))
                running = None
            elif item := ITEM.match(line):
                running = self._add_item(indent, item["marker"] or BULLET, quoted, line[item.end() :])
            elif heading := HEADING.match(line):
                self._add(Block("heading", (), self._depth(indent), "", quoted), [line[heading.end() :]])
                running = None
            elif line == FENCE and (code := self._fenced()):
                self._add(Block("code", (), self._depth(indent), "", quoted), code).start -= len(code) + 1
                running = None
            elif running and (running.shape.quoted or not quoted):
                running.lines.append(line)
                running.end = self.at
            else:
                running = self._add(Block("paragraph", (), self._depth(indent), "", quoted), [line])
        return self.blocks

    def _add(self, shape: Block, lines: list[str]) -> _Open:
        self.blocks.append(_Open(shape, lines, self.at - 1, self.at))
        return self.blocks[-1]

    def _depth(self, indent: int) -> int:
        """Closes the items that a line with this indent is not within."""
        while self.indents and indent < self.indents[-1] + 2:
            self.indents.pop()
        return len(self.indents)

    def _add_item(self, indent: int, marker: str, quoted: bool, line: str) -> _Open:
        depth = self._depth(indent)
        if depth < limits.DEPTH:
            self.indents.append(indent)
        return self._add(Block("item", (), depth, marker, quoted), [line])

    def _table_under(self) -> tuple[str, ...]:
        below = _stripped(self.lines[self.at])[2] if self.at < len(self.lines) else ""
        dividers = _cells(below) if "|" in below and "-" in below else []
        if not all(map(DIVIDER_CELL.fullmatch, dividers)):
            return ()
        return tuple(ALIGNMENTS.get((cell[0] == ":", cell[-1] == ":"), "") for cell in dividers)

    def _add_table(self, header: str, row: Block) -> None:
        first = len(self.blocks)
        if any(titles := _cells(header)):
            self._add(row._replace(kind="header"), titles)
        self.at += 1
        while self.at < len(self.lines) and "|" in (line := _stripped(self.lines[self.at])[2]):
            self.at += 1
            self._add(row, _cells(line))
        if len(self.blocks) > first:
            self.blocks[first].shape = self.blocks[first].shape._replace(opens_table=True)

    def _fenced(self) -> list[str]:
        end = next((at for at in range(self.at, len(self.lines)) if self.lines[at].strip() == FENCE), self.at)
        code = self.lines[self.at : end]
        if code:
            self.at = end + 1
        return code


def _stripped(line: str) -> tuple[int, bool, str]:
    """A line's indent, whether it is quoted, and the rest."""
    rest = line.lstrip(" \t")
    indent = len(line[: len(line) - len(rest)].expandtabs(4))
    rest = rest.rstrip().replace("\t", " ")
    if rest[:1] == ">" and (quote := QUOTE.match(rest)):
        return indent + max(quote.end() - 2, 0), True, rest[quote.end() :]
    return indent, False, rest


def _cells(line: str) -> list[str]:
    line = line.removeprefix("|")
    cells = [cell[1].strip() for cell in CELL.finditer(line) if cell[0]]
    return cells or [""]


def _counted(blocks: list[_Open]) -> list[_Open]:
    """Markdown's writers number a list by typing "1." at every item. Only such a list is counted for them."""
    lists: list[list[_Open]] = []
    open_lists: dict[int, list[_Open]] = defaultdict(list)
    for block in blocks if any(block.shape.marker == "1." for block in blocks) else ():
        depth, marker = block.shape.depth, block.shape.marker
        for ended in [d for d in open_lists if d > depth or (d == depth and not marker)]:
            lists.append(open_lists.pop(ended))
        if marker[:1].isdigit():
            open_lists[depth].append(block)
    for items in (*lists, *open_lists.values()):
        if all(item.shape.marker == "1." for item in items):
            for number, item in enumerate(items, 1):
                item.shape = item.shape._replace(marker=f"{number}.")
    return blocks
