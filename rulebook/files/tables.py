"""Reads a CSV, TSV or Excel table by the names of its columns, however it was saved."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from io import StringIO
from itertools import islice

from rulebook import limits
from rulebook.files.containers import container_of
from rulebook.files.decoding import decode_and_tell
from rulebook.files.spreadsheet_text import unguard
from rulebook.files.workbooks import BrokenCell, read_sheets
from rulebook.refusals import Refused

SEPARATORS = ",;\t|"
HEADER_WITHIN = 30  # rows
Columns = Mapping[str, Iterable[str]]  # a column's name, and its other spellings
Lines = list[tuple[int, list[str]]]


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as a spreadsheet counts it
    cells: dict[str, str]  # untrimmed; only the columns that the file has
    letters: Mapping[str, str]
    sheet: str = ""

    def __getitem__(self, column: str) -> str:
        """Trimmed; empty if the file has no such column."""
        return self.cells.get(column, "").strip()

    def place(self, column: str = "") -> str:
        """ "row 7", or with a column "cell B7"."""
        where = f"cell {self.letters[column]}{self.number}" if column in self.letters else f"row {self.number}"
        return f"{where} of sheet {self.sheet}" if self.sheet else where


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    columns: set[str] = field(default_factory=set)
    unread: list[tuple[str, str]] = field(default_factory=list)  # (place, words): titles, other columns and sheets
    guessed_encoding: str = ""


def read_table(
    data: bytes, filename: str, columns: Columns, required: Collection[str] = (), encoding: str | None = None
) -> Table:
    """Headers are matched without regard to case, accents, spaces and punctuation. Empty rows are skipped."""
    names = {_plain(spelling): name for name, others in columns.items() for spelling in (*others, name)}
    table, container = Table(), container_of(data, filename)
    if container == "xlsx":
        sheets = {name: list(enumerate(rows, 1)) for name, rows in read_sheets(data, filename).items()}
    elif container == "text":
        text, table.guessed_encoding = decode_and_tell(data, encoding)
        sheets = {"": _split(text, names)}
    else:
        raise Refused(f"{filename} is a {container.upper()} file, not a table. Save it as CSV or .xlsx.")
    for sheet, lines in sheets.items():
        _read_sheet(table, lines, names, required, sheet if len(sheets) > 1 else "")
    if not table.columns:
        best = max((_found(cells, names) for lines in sheets.values() for _, cells in lines[:HEADER_WITHIN]),
                   key=len, default=set())  # fmt: skip
        missing = " or ".join(f"“{name}”" for name in required or columns if name not in best)
        raise Refused(
            f"{filename} has no column {missing}. It needs a header row with: {', '.join(required or columns)}."
        )
    return table


def _plain(header: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", header[:100].casefold()) if c.isalnum() or c in "#§")


def _found(cells: list[str], names: Mapping[str, str]) -> set[str]:
    return {names[plain] for plain in map(_plain, cells) if plain in names}


def _split(text: str, names: Mapping[str, str]) -> Lines:
    """The separator is the one that reveals most of the known headers."""
    csv.field_size_limit(limits.UPLOAD_BYTES)

    def headers_with(separator: str) -> int:
        rows = islice(csv.reader(StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True), HEADER_WITHIN)
        return max((len(_found(cells, names)) for cells in rows), default=0)

    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[stated.end() :]
    separator = stated[1] if stated else max(SEPARATORS, key=headers_with)
    lines: Lines = []
    try:
        lines.extend(_records(text, separator, csv.QUOTE_MINIMAL))
    except csv.Error:
        if separator == "\t":  # programs that write tabs often quote nothing
            return list(_records(text, separator, csv.QUOTE_NONE))
        raise Refused(
            f"Row {len(lines) + 1} has a quotation mark that is not closed, or stands inside a quoted cell. "
            'Write it twice ("") there.'
        ) from None
    return lines


def _records(text: str, separator: str, quoting: int) -> Iterator[tuple[int, list[str]]]:
    rows = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True, strict=True, quoting=quoting)  # type: ignore[arg-type]
    return enumerate(([unguard(cell) for cell in cells] for cells in rows), 1)


def _read_sheet(table: Table, lines: Lines, names: Mapping[str, str], required: Collection[str], sheet: str) -> None:
    lines = [(number, cells) for number, cells in lines if any(cell.strip() for cell in cells)]
    found = [_found(cells, names) for _, cells in lines[:HEADER_WITHIN]]
    start = next((index for index, known in enumerate(found) if known and known >= set(required)), len(lines))
    table.unread += [(Row(n, {}, {}, sheet).place(), " ".join(filter(None, cells))) for n, cells in lines[:start]]
    if start == len(lines):
        return
    header = lines[start][1]
    at = _column_indexes(header, names)
    letters = {name: _letter(index) for name, index in at.items()}
    table.columns |= at.keys()
    others: dict[int, list[str]] = {}
    for number, cells in lines[start + 1 :]:
        if cells == header:  # repeated at a page break
            continue
        row = Row(number, {name: cells[i] if i < len(cells) else "" for name, i in at.items()}, letters, sheet)
        _refuse_broken(row, cells[len(header) :])
        table.rows.append(row)
        for index, cell in enumerate(cells):
            if cell.strip() and index not in at.values():
                others.setdefault(index, [header[index] if index < len(header) else ""]).append(cell)
    table.unread += [(f"column {_letter(index)}", "\n".join(cells).strip()) for index, cells in others.items()]


def _column_indexes(header: list[str], names: Mapping[str, str]) -> dict[str, int]:
    """A column's own name wins over another spelling of it."""
    at: dict[str, int] = {}
    for index, cell in sorted(
        enumerate(header), key=lambda pair: _plain(pair[1]) != _plain(names.get(_plain(pair[1]), ""))
    ):
        name = names.get(_plain(cell))
        if name in at and _plain(header[at[name]]) == _plain(cell):
            raise Refused(f"Columns {_letter(at[name])} and {_letter(index)} are both headed “{cell}”. Rename one.")
        if name:
            at.setdefault(name, index)
    return at


def _refuse_broken(row: Row, beyond_header: list[str]) -> None:
    if surplus := next((cell for cell in beyond_header if cell.strip()), ""):
        raise Refused(
            f"Row {row.number} has more cells than the header (“{surplus[:40]}”). "
            "Put a cell that contains the separator in quotation marks, or give the column a header."
        )
    for name, cell in row.cells.items():
        if isinstance(cell, BrokenCell):
            raise Refused(f"There is a formula without a result in {row.place(name)} ({cell[:40]}). Type its value.")


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
