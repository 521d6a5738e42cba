"""Reads a CSV, TSV or Excel table by the names of its columns, however it was saved."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain, groupby, islice

from rulebook.files.cells import BrokenCell, Stretch, StyledCell, stretches_of, struck_words
from rulebook.files.containers import container_of, members_of
from rulebook.files.decoding import decode_and_tell, guess_in_words
from rulebook.files.places import say_place
from rulebook.files.separated import HEADER_WITHIN, split_lines
from rulebook.files.workbooks import Sheet, read_sheets
from rulebook.languages.figures import grouped
from rulebook.languages.lists import one_of
from rulebook.languages.retelling import for_reader, joined
from rulebook.languages.saying import say
from rulebook.refusals import Refused

Columns = Mapping[str, Iterable[str]]  # a column's name, and its other spellings
DRAWING = re.compile(r"xl/(?:media|charts)/.|xl/drawings/drawing")


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as a spreadsheet counts it
    cells: dict[str, str]  # untrimmed; only the columns that the file has
    letters: Mapping[str, str]
    sheet: str = ""
    parts: tuple["Row", ...] = ()  # the rows that it was joined from, where its first cell is merged over several

    def __getitem__(self, column: str) -> str:
        """Trimmed; empty if the file has no such column."""
        return self.cells.get(column, "").strip()

    def place(self, column: str = "") -> str:
        """ "row 7", or with a column "cell B7"."""
        where = f"cell {self.letters[column]}{self.number}" if column in self.letters else f"row {self.number}"
        return f"{where} of sheet {self.sheet}" if self.sheet else where


@dataclass(frozen=True, slots=True)
class Caution:
    """Something that the sheet shows otherwise than it was read, or does not show."""

    cause: str
    place: str
    message: str
    words: str = ""
    row: int = 0  # the index in `Table.rows` of the row that it is about or, failing that, the one before


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    columns: set[str] = field(default_factory=set)
    unread: list[tuple[str, str]] = field(default_factory=list)  # (place, words): titles, other columns and sheets
    guessed_encoding: str = ""
    cautions: list[Caution] = field(default_factory=list)

    def warnings(self, filename: str) -> list[str]:
        """What whoever brought the file must be told."""
        guess = [(filename, guess_in_words(self.guessed_encoding))] if self.guessed_encoding else []
        placed = [(joined([filename, say_place(each.place)], ", "), for_reader(each.message)) for each in self.cautions]
        return [joined(parts, ": ") for parts in (*guess, *placed)]

    def caution(self, cause: str, place: str, message: str, words: str = "") -> None:
        self.cautions.append(Caution(cause, place, message, words, max(len(self.rows) - 1, 0)))


def read_table(
    data: bytes,
    filename: str,
    columns: Columns,
    required: Collection[str] = (),
    encoding: str | None = None,
    *,
    takes_struck: bool = False,
) -> Table:
    """Headers are matched without regard to case, accents, spaces and punctuation. Empty rows are skipped.

    Struck words may be meant to stay or to go, so they are refused unless the caller can show them as struck.
    """
    names = {_plain(spelling): name for name, others in columns.items() for spelling in (*others, name)}
    table, container = Table(), container_of(data, filename)
    if container == "xlsx":
        sheets = read_sheets(data, filename)
        if any(DRAWING.match(member.filename) for member in members_of(data, filename)):
            table.caution("picture", "the workbook", say("Its pictures, charts and text boxes were left out."))
    elif container == "text":
        text, table.guessed_encoding = decode_and_tell(data, encoding)
        sheets = {"": Sheet(split_lines(text, lambda cells: len(_found(cells, names))), is_typed=True)}
    else:
        raise Refused(
            say(
                "%(filename)s is a %(container)s file, not a table. Save it as CSV or .xlsx.",
                filename=filename,
                container=container.upper(),
            )
        )
    for title, sheet in sheets.items():
        _read_sheet(table, sheet, names, required, title if len(sheets) > 1 else "")
    if not table.columns:
        headers = (cells for sheet in sheets.values() for cells in islice(sheet.lines.values(), HEADER_WITHIN))
        best = max((_found(cells, names) for cells in headers), key=len, default=set())
        missing = one_of([f"“{name}”" for name in required or columns if name not in best] or [""])
        raise Refused(
            say(
                "%(filename)s has no column %(missing)s. It needs a header row with: %(names)s.",
                filename=filename,
                missing=missing,
                names=", ".join(required or columns),
            )
        )
    for row in () if takes_struck else table.rows:
        for name, cell in row.cells.items():
            if words := struck_words(cell):
                raise Refused(
                    say(
                        "“%(words)s” is struck out in %(place)s. Delete it, or take the line off.",
                        words=words[:40],
                        place=say_place(row.place(name)),
                    )
                )
    return table


def _plain(header: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", header[:100].casefold()) if c.isalnum() or c in "#§")


def _found(cells: list[str], names: Mapping[str, str]) -> set[str]:
    return {names[plain] for plain in map(_plain, cells) if plain in names}


def _read_sheet(table: Table, sheet: Sheet, names: Mapping[str, str], required: Collection[str], title: str) -> None:
    lines = [(number, cells) for number, cells in sheet.lines.items() if any(cell.strip() for cell in cells)]
    found = [_found(cells, names) for _, cells in lines[:HEADER_WITHIN]]
    start = next((index for index, known in enumerate(found) if known and known >= set(required)), len(lines))
    if sheet.is_hidden and start < len(lines):
        message = (
            say("This sheet is hidden, and was left out.")
            if table.columns
            else say("This sheet is hidden, but no other has these columns, so it was read.")
        )
        table.caution("hidden", f"sheet {title}", message)
        start = len(lines) if table.columns else start
    table.unread += [(Row(n, {}, {}, title).place(), " ".join(filter(None, cells))) for n, cells in lines[:start]]
    if start == len(lines):
        return
    header = lines[start][1]
    at = _column_indexes(header, names)
    letters = {name: _letter(index) for name, index in at.items()}
    table.columns |= at.keys()
    body = [(number, cells) for number, cells in lines[start + 1 :] if cells != header]  # repeated at a page break
    width = max([len(header), *(len(cells) for _, cells in body if not sheet.is_typed)])
    others: dict[int, list[str]] = {}
    for is_hidden, alike in groupby(body, lambda line: line[0] in sheet.hidden_rows):
        if is_hidden:
            _leave_out(table, list(alike), title)
            continue
        for number, cells in alike:
            row = Row(number, {name: cells[i] if i < len(cells) else "" for name, i in at.items()}, letters, title)
            _refuse_broken(row, cells[width:])
            _add(table, row, sheet, at, next(iter(required), ""))
            for index, cell in enumerate(cells):
                if cell.strip() and index not in at.values():
                    others.setdefault(index, [header[index] if index < len(header) else ""]).append(cell)
    table.unread += [(f"column {_letter(index)}", "\n".join(cells).strip()) for index, cells in others.items()]
    for name in (name for name, index in at.items() if index in sheet.hidden_columns):
        table.caution(
            "hidden",
            f"column {letters[name]}",
            say("The column “%(name)s” is hidden, and was read all the same.", name=name),
        )
    if folded := [number for number, _ in body if number in sheet.folded_rows]:
        message = say(
            "A filter or a closed group hides %(count)s of the rows from here on. They were read all the same.",
            count=grouped(len(folded)),
        )
        table.caution("hidden", Row(folded[0], {}, {}, title).place(), message)


def _leave_out(table: Table, lines: list[tuple[int, list[str]]], title: str) -> None:
    first, last = lines[0][0], lines[-1][0]
    place = (f"row {first}" if first == last else f"rows {first} to {last}") + (f" of sheet {title}" if title else "")
    message = (
        say("This row is hidden, and was left out.")
        if first == last
        else say("These rows are hidden, and were left out.")
    )
    table.caution("hidden", place, message, "\n".join(" ".join(filter(None, cells)) for _, cells in lines))


def _add(table: Table, row: Row, sheet: Sheet, at: Mapping[str, int], key: str) -> None:
    """Rows beside one merged number or name are one row."""
    repeated = {name for name, index in at.items() if (row.number, index) in sheet.from_above}
    before = table.rows[-1] if key in repeated and table.rows else None
    if before and before.sheet == row.sheet and before[key] == row[key]:
        added = {name: cell for name, cell in row.cells.items() if name not in repeated and row[name] != before[name]}
        cells = before.cells | {name: _joined(before.cells[name], cell) for name, cell in added.items() if cell.strip()}
        table.rows[-1] = Row(before.number, cells, row.letters, row.sheet, (*(before.parts or [before]), row))
    else:
        table.rows.append(row)
    for name, index in at.items():
        if any(index < other <= sheet.widened.get((row.number, index), 0) for other in at.values()):
            message = say("This cell is merged across columns, and was read as “%(name)s” only.", name=name)
            table.caution("cell", row.place(name), message, row[name])


def _joined(first: str, second: str) -> str:
    if not first.strip():
        return second
    return StyledCell(chain(stretches_of(first), [Stretch("\n\n")], stretches_of(second)))


def _column_indexes(header: list[str], names: Mapping[str, str]) -> dict[str, int]:
    """A column's own name wins over another spelling of it."""
    at: dict[str, int] = {}
    for index, cell in sorted(
        enumerate(header), key=lambda pair: _plain(pair[1]) != _plain(names.get(_plain(pair[1]), ""))
    ):
        name = names.get(_plain(cell))
        if name in at and _plain(header[at[name]]) == _plain(cell):
            raise Refused(
                say(
                    "Columns %(first)s and %(second)s are both headed “%(cell)s”. Rename one.",
                    first=_letter(at[name]),
                    second=_letter(index),
                    cell=cell,
                )
            )
        if name:
            at.setdefault(name, index)
    return at


def _refuse_broken(row: Row, beyond_header: list[str]) -> None:
    if surplus := next((cell for cell in beyond_header if cell.strip()), ""):
        raise Refused(
            say(
                "Row %(number)s has more cells than the header (“%(surplus)s”). "
                "Put a cell that contains the separator in quotation marks, or give the column a header.",
                number=row.number,
                surplus=surplus[:40],
            )
        )
    for name, cell in row.cells.items():
        if isinstance(cell, BrokenCell):
            raise Refused(
                say(
                    "There is a formula without a result in %(place)s (%(cell)s). Type its value.",
                    place=say_place(row.place(name)),
                    cell=cell[:40],
                )
            )


def _letter(index: int) -> str:
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
