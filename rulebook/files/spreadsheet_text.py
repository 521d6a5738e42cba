"""CSV whose cells a spreadsheet shows as text: it runs none as a formula, and does not turn 1.10 into 1.1."""

import csv
import re
from collections.abc import Iterable
from io import StringIO

from rulebook.files.cells import ERROR

AT_RISK = re.compile(
    r"'*(?:\s*[=+\-@]|[\t\r]|(?:\d+\.\d*0|0\d+|\d+[eE]\d+|\d{1,2}[-/]\d{1,2}|\d{16,}|\(\d+\))\Z|"
    rf"\s*(?:{ERROR.pattern})\s*\Z)"
)


def write_csv(rows: Iterable[Iterable[object]]) -> str:
    """It begins with a byte-order mark, without which Excel garbles accents."""
    out = StringIO()
    csv.writer(out).writerows([guard("" if cell is None else str(cell)) for cell in row] for row in rows)
    return "\ufeff" + out.getvalue()


def guard(cell: str) -> str:
    return f"'{cell}" if AT_RISK.match(cell) else cell


def unguard(cell: str) -> str:
    """Undoes `guard`, and the ="1.10" that other programs write for the same purpose."""
    if found := re.fullmatch(r'="([^"]*)"', cell):
        return found[1]
    return cell[1:] if cell.startswith("'") and AT_RISK.match(cell) else cell
