"""Makes a table fit the paper, so that no word is lost past its edge and no number is broken in two."""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from html import escape
from typing import Any

from lxml import html as markup

from rulebook.printing.margins import width_of

# All in ems of a table's type.
ROOM = {"a4": 42, "a5": 33}
CELL_PADDING = 1.1
LONGEST_WORD = 12  # one longer than this may be broken anywhere
PICTURE = 9
INDENT = 2  # of a list or a quotation
WORD = re.compile(r"(?:[\S\u00a0\u2007\u202f]| (?=\u2060))+")  # a line is not broken at those spaces


def fit_tables(html: str, paper: str) -> str:
    """A table with too many columns goes on below itself, repeating its first column."""
    if "<table" not in html:
        return html
    root: Any = markup.fragment_fromstring(html, create_parent="div")
    for table in list(root.iter("table")):
        widths: dict[int, float] = {}
        for column, cell in _cells(table):
            words = WORD.findall("".join(cell.itertext()))
            longest = max((width_of(word.replace("\N{WORD JOINER}", "")) for word in words), default=1)
            if cell.find(".//img") is not None:
                longest = max(longest, PICTURE)
            if longest > LONGEST_WORD:
                cell.classes.add("unbroken")
            widths[column] = max(widths.get(column, 0), min(longest, LONGEST_WORD) + CELL_PADDING)
        groups = column_groups(widths, ROOM[paper] - INDENT * len(list(table.iterancestors("li", "blockquote"))))
        for columns in groups if len(groups) > 1 else []:
            piece = deepcopy(table)
            for column, cell in list(_cells(piece)):
                if column not in columns:
                    cell.getparent().remove(cell)
            for filler in piece.iterfind(".//td[@colspan]"):
                del filler.attrib["colspan"]
            piece.tail = None
            table.addprevious(piece)
        if len(groups) > 1:
            table.drop_tree()
    return escape(root.text or "") + "".join(markup.tostring(child, encoding="unicode") for child in root)


def _cells(table: Any) -> Iterator[tuple[int, Any]]:
    return ((column, cell) for row in table.iter("tr") for column, cell in enumerate(row))


def column_groups(widths: Mapping[int, float], room: int) -> list[list[int]]:
    groups = [[0]]
    for column in range(1, len(widths)):
        if len(groups[-1]) > 1 and sum(widths[each] for each in (*groups[-1], column)) > room:
            groups.append([0])
        groups[-1].append(column)
    return groups
