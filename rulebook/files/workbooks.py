"""The cells of an Excel workbook, as Excel shows them."""

import re
import warnings
from datetime import date, datetime, time, timedelta
from io import BytesIO
from typing import Any

from rulebook import limits
from rulebook.refusals import Refused

MOST_ROWS = 2 * limits.RULES_IN_BOOK
MOST_COLUMNS = 200


class DateCell(str):
    """A cell that Excel holds as a date or a time, spelled as in ISO 8601."""


class NumberCell(str):
    """A fraction that Excel holds as a number, so that 1.10 may have become 1.1."""


class BrokenCell(str):
    """An error value, or a formula that was saved without its result."""


def read_sheets(data: bytes, filename: str) -> dict[str, list[list[str]]]:
    """Hidden sheets come last."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no text
            values, typed = (load_workbook(BytesIO(data), read_only=True, data_only=only) for only in (True, False))
            sheets = sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
            return {sheet.title: _rows(sheet, typed[sheet.title]) for sheet in sheets}
    except Refused:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise Refused(f"{filename} is damaged. Open it in Excel and save it again as .xlsx.") from error


def _rows(values: Any, typed: Any) -> list[list[str]]:
    values.reset_dimensions()  # some programs state them wrongly
    typed.reset_dimensions()
    rows: list[list[str]] = []
    for number, (row, formulas) in enumerate(zip(values.iter_rows(), typed.iter_rows(), strict=True), 1):
        cells = [_shown(cell, formula) for cell, formula in zip(row, formulas, strict=True)]
        if any(cells[MOST_COLUMNS:]) or (number > MOST_ROWS and any(cells)):
            raise Refused(f"The sheet {values.title} is larger than {MOST_ROWS:,} rows by {MOST_COLUMNS} columns.")
        if number <= MOST_ROWS:
            rows.append(cells[:MOST_COLUMNS])
    return rows


def _shown(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        return BrokenCell(formula.value) if formula.data_type == "f" and cell.data_type != "str" else ""
    if cell.data_type == "e":
        return BrokenCell(value)
    if isinstance(value, datetime | date | time | timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return re.sub("_x000D_\n?|\r\n?", "\n", str(value))
    if found := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format or ""):
        decimals = len(found[2] or "")
        if round(value, decimals) == value:
            return f"{value:0{len(found[0])}.{decimals}f}"
    return str(int(value)) if value == int(value) else NumberCell(f"{value:.15g}")
