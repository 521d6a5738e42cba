"""The backup's format: gzipped lines of JSON. It knows nothing of the database.

The first line describes the backup. Each table is an object that names it, then an array a row.
The last line holds the SHA-256 of all before it.
"""

import base64
import gzip
import hashlib
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from pathlib import Path
from typing import Any
from uuid import UUID

from rulebook.refusals import Refused

FORMAT = 1
OPENING = b'{"lineside_backup":'
LINE_BYTES = 256 * 1024 * 1024


@dataclass
class Table:
    model: str
    columns: list[str]
    last_id: int  # the highest id ever given out: history still names rows that have been deleted
    rows: Iterable[Any]


def write_backup(path: Path, about: dict[str, Any], tables: Iterable[Table]) -> None:
    """Whole or not at all, and readable only by its owner: it holds password hashes."""
    if path.exists() and not path.is_file():
        raise Refused(f"Cannot write {path}: it is not an ordinary file.")
    try:
        with tempfile.TemporaryDirectory(prefix=f".{path.name}.", dir=path.parent) as folder:
            partial = Path(folder, "partial")
            partial.touch(0o600)
            with partial.open("wb") as file:
                with gzip.GzipFile("", "wb", 6, file) as packed:
                    packed.writelines(_signed(map(_line, _items(about, tables))))
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
    except OSError as error:
        raise Refused(f"Cannot write {path}: {error.strerror}.") from error


def check_backup(path: Path) -> dict[str, Any]:
    """Reads all of it, and returns its description."""
    lines = _lines(path)
    first = next(lines)
    for _ in lines:
        pass
    about: dict[str, Any] = json.loads(first)
    if about["lineside_backup"] != FORMAT:
        raise Refused(f"{path} was made by a later release of Lineside. Upgrade, then restore it.")
    return about


def read_tables(path: Path, batch: int = 500) -> Iterator[Table]:
    """A long table comes as several, in order."""
    lines, table, rows = _lines(path), None, []
    next(lines)
    for item in map(json.loads, lines):
        if table and (isinstance(item, dict) or len(rows) == batch):
            yield Table(**table, rows=rows)
            rows = []
        if isinstance(item, dict):
            table = item
        else:
            rows.append(item)
    if table:
        yield Table(**table, rows=rows)


def _items(about: dict[str, Any], tables: Iterable[Table]) -> Iterator[object]:
    yield {"lineside_backup": FORMAT, **about}
    for table in tables:
        yield {"model": table.model, "columns": table.columns, "last_id": table.last_id}
        yield from table.rows


def _signed(lines: Iterable[bytes]) -> Iterator[bytes]:
    digest = hashlib.sha256()
    for line in lines:
        digest.update(line)
        yield line
    yield _line({"sha256": digest.hexdigest()})


def _line(item: object) -> bytes:
    return json.dumps(item, separators=(",", ":"), default=_as_text).encode() + b"\n"


def _as_text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()  # with its microseconds, which seals cover
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _lines(path: Path) -> Iterator[bytes]:
    """All lines but the last, which it checks."""
    digest = hashlib.sha256()
    with suppress(gzip.BadGzipFile, EOFError, zlib.error), gzip.open(path) as file:
        if (line := file.readline(LINE_BYTES)).startswith(OPENING):
            while following := file.readline(LINE_BYTES):
                digest.update(line)
                yield line
                line = following
            if line == _line({"sha256": digest.hexdigest()}):
                return
    raise Refused(f"{path} is damaged or incomplete, or is not a Lineside backup. Nothing was restored.")
