"""The cells of a CSV or TSV file, whatever its separator."""

import csv
import re
from collections.abc import Callable, Iterator
from io import StringIO
from itertools import islice

from rulebook import limits
from rulebook.files.cells import ERROR, BrokenCell
from rulebook.files.spreadsheet_text import unguard
from rulebook.languages.saying import say
from rulebook.refusals import Refused

SEPARATORS = ",;\t|"
HEADER_WITHIN = 30  # rows


def split_lines(text: str, headers_in: Callable[[list[str]], int]) -> dict[int, list[str]]:
    """By row. The separator is the one that reveals most of the known headers."""
    csv.field_size_limit(limits.UPLOAD_BYTES)

    def headers_with(separator: str) -> int:
        rows = islice(csv.reader(StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True), HEADER_WITHIN)
        return max(map(headers_in, rows), default=0)

    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[stated.end() :]
    separator = stated[1] if stated else max(SEPARATORS, key=headers_with)
    lines: dict[int, list[str]] = {}
    try:
        lines.update(_records(text, separator, csv.QUOTE_MINIMAL))
    except csv.Error:
        if separator == "\t":  # programs that write tabs often quote nothing
            return dict(_records(text, separator, csv.QUOTE_NONE))
        raise Refused(
            say(
                "Row %(number)s has a quotation mark that is not closed, or stands inside a quoted cell. "
                'Write it twice ("") there.',
                number=len(lines) + 1,
            )
        ) from None
    return lines


def _records(text: str, separator: str, quoting: int) -> Iterator[tuple[int, list[str]]]:
    rows = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True, strict=True, quoting=quoting)  # type: ignore[arg-type]
    return enumerate(
        ([BrokenCell(c) if ERROR.fullmatch(c.strip()) else unguard(c) for c in cells] for cells in rows), 1
    )
