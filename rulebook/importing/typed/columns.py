"""Plain text sets columns with spaces."""

import re

from rulebook.importing.rule_numbers import split_number
from rulebook.importing.wording import starts_small

CELL = re.compile(r"\S+(?: {1,2}\S+)*")


def join_wrapped_cells(lines: list[str]) -> list[str | None]:
    """A narrow column wraps beside the text. The lines that went into the row above them become None."""
    joined: list[str | None] = list(lines)
    row, starts, cells = 0, list[int](), list[str]()
    for index, line in enumerate(lines):
        found = list(CELL.finditer(line)) if "   " in line else []
        columns = [starts.index(cell.start()) if cell.start() in starts else 0 for cell in found]
        is_name = columns[:1] == [1] and (starts_small(found[0][0]) or cells[1].endswith((",", "/")))
        if all(columns) and is_name:
            for column, cell in zip(columns, found, strict=True):
                cells[column] += f" {cell[0]}"
            joined[row], joined[index] = "\t".join(cells), None
        elif len(found) == 3 and (number := split_number(found[0][0])) and not number.rest:
            row, starts, cells = index, [cell.start() for cell in found], [cell[0] for cell in found]
        else:
            starts = []
    return joined
