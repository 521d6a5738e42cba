"""The cells of an Excel workbook, as Excel shows them."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from io import BytesIO
from itertools import groupby
from typing import Any

from rulebook import limits
from rulebook.files.cells import BrokenCell, DateCell, NumberCell, Stretch, StyledCell
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused

MOST_ROWS = 2 * limits.RULES_IN_BOOK
MOST_COLUMNS = 200
SCRIPTS = {"superscript": "sup", "subscript": "sub"}
LITERAL = r'(?:"[^"]*"|\\.| )*'
FIGURES = re.compile(rf"(?P<before>{LITERAL})(?:General|(?P<figures>0+(?:\.(?P<decimals>0+))?))(?P<after>%?{LITERAL})")


@dataclass
class Sheet:
    """Rows count from 1, as they are shown, and columns from 0."""

    lines: dict[int, list[str]]
    is_typed: bool = False  # as text, where a stray separator shifts the cells after it
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    folded_rows: set[int] = field(default_factory=set)  # out of sight for the moment: filtered, or in a closed group
    hidden_columns: set[int] = field(default_factory=set)
    from_above: set[tuple[int, int]] = field(default_factory=set)  # cells that repeat the one that they are merged with
    widened: dict[tuple[int, int], int] = field(default_factory=dict)  # merged across, and as far as which column


def read_sheets(data: bytes, filename: str) -> dict[str, Sheet]:
    """Hidden sheets come last."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no text
            workbook = load_workbook(BytesIO(data), read_only=True, rich_text=True)
            sheets = sorted(workbook.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
            return {sheet.title: _sheet(sheet) for sheet in sheets}
    except Refused:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise Refused(
            say("%(filename)s is damaged. Open it in Excel and save it again as .xlsx.", filename=filename)
        ) from error


def _parser(source: Any, *, values: bool) -> Any:
    """Only this parser of openpyxl's both streams the rows and tells which are hidden or merged."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book = source.parent
    formats = book._date_formats, book._timedelta_formats
    return WorkSheetParser(source._get_source(), source._shared_strings, values, book.epoch, *formats, rich_text=values)


def _sheet(source: Any) -> Sheet:
    from openpyxl.cell.read_only import ReadOnlyCell

    sheet, values = Sheet({}, is_hidden=source.sheet_state != "visible"), _parser(source, values=True)
    for (number, row), (_, formulas) in zip(values.parse(), _parser(source, values=False).parse(), strict=True):
        pairs = zip(row, formulas, strict=True)
        shown = {cell["column"] - 1: _shown(ReadOnlyCell(source, **cell), formula) for cell, formula in pairs}
        if width := max((column + 1 for column, cell in shown.items() if cell), default=0):
            if width > MOST_COLUMNS or number > MOST_ROWS:
                raise Refused(
                    say(
                        "The sheet %(title)s is larger than %(limit)s rows by %(columns)s columns.",
                        title=source.title,
                        limit=grouped(MOST_ROWS),
                        columns=MOST_COLUMNS,
                    )
                )
            sheet.lines[number] = [shown.get(column, "") for column in range(width)]
    # A table keeps its filter in a part of its own, so one is assumed.
    is_filtered = bool(getattr(getattr(values, "auto_filter", None), "filterColumn", None) or values.tables.tablePart)
    for number, stated in values.row_dimensions.items():
        if _is_hidden(stated, "ht"):
            is_folded = is_filtered or stated.get("outlineLevel", "0") != "0"
            (sheet.folded_rows if is_folded else sheet.hidden_rows).add(int(float(number)))
    for stated in values.column_dimensions.values():
        if _is_hidden(stated, "width"):
            sheet.hidden_columns.update(range(int(stated["min"]) - 1, min(int(stated["max"]), MOST_COLUMNS)))
    for merged in values.merged_cells.mergeCell if values.merged_cells else ():
        _merge(sheet, merged.min_row, merged.min_col - 1, merged.max_row, merged.max_col - 1)
    return sheet


def _is_hidden(stated: dict[str, str], size: str) -> bool:
    return stated.get("hidden") in ("1", "true") or stated.get(size) == "0"


def _merge(sheet: Sheet, top: int, left: int, bottom: int, right: int) -> None:
    """Each row gets the text, in the first of the columns. What lies under a merged cell is not shown."""
    text = next(iter(sheet.lines.get(top, [])[left:]), "")
    if right > left and text:
        sheet.widened[top, left] = right
    for number in filter(sheet.lines.__contains__, range(top, min(bottom, MOST_ROWS) + 1)):
        cells = sheet.lines[number]
        cells[left : right + 1] = [""] * len(cells[left : right + 1])
        if text:
            cells += [""] * (left + 1 - len(cells))
            cells[left] = text
            sheet.from_above |= {(number, left)} if number > top else set()


def _shown(cell: Any, formula: dict[str, Any]) -> str:
    value = cell.value
    if value is None:
        return BrokenCell(formula["value"]) if formula["data_type"] == "f" and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return BrokenCell(value)
    if isinstance(value, datetime | date | time | timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    parts = [_number(value, cell.number_format or "")] if is_number else value if isinstance(value, list) else [value]
    stretches = list(_stretches(parts, cell.font))
    if any(stretch.text.strip() and (stretch.is_struck or stretch.script) for stretch in stretches):
        return StyledCell(stretches)
    return parts[0] if is_number else "".join(stretch.text for stretch in stretches)


def _stretches(parts: list[Any], usual: Any) -> Iterator[Stretch]:
    def setting(part: Any) -> tuple[bool, str]:
        font = getattr(part, "font", usual)
        return bool(font.strike), SCRIPTS.get(font.vertAlign, "")

    for (is_struck, script), alike in groupby(parts, setting):
        yield Stretch(re.sub("_x000D_\n?|\r\n?", "\n", "".join(map(str, alike))), is_struck, script)


def _number(value: float, form: str) -> str:
    """With the zeros, the per cent sign or the unit that its format adds. It is never rounded."""
    found = FIGURES.fullmatch(form[:200])
    before, after = (re.sub(r'"|\\(.)', r"\1", found[side]) if found else "" for side in ("before", "after"))
    value = round(value * 100, 12) if found and found["after"].startswith("%") else value
    if found and found["figures"] and round(value, decimals := len(found["decimals"] or "")) == value:
        return f"{before}{value:0{len(found['figures'])}.{decimals}f}{after}"
    if value == int(value):
        return f"{before}{int(value)}{after}"
    return NumberCell(f"{before}{value:.15g}{after}")
