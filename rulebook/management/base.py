"""What all of Lineside's commands share."""

import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection

from rulebook.refusals import Refused


class PlainCommand(BaseCommand):
    """Bad input ends in a plain message on standard error, never a traceback."""

    requires_system_checks: list[str] = []  # they would import every view, and double the start-up time

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}." if error.filename else str(error)) from error
        except DatabaseError as error:
            hint = "" if _is_set_up() else " Has `lineside setup` been run?"
            raise CommandError(f"The database refused: {str(error).strip()}.{hint}") from error

    def deliver(self, result: str | bytes, output: str | None) -> None:
        """Writes the file that -o names, whole or not at all; without -o, text goes to standard output."""
        if output is None and isinstance(result, str):
            self.stdout.write(result, ending="")
            return
        data = result.encode() if isinstance(result, str) else result
        if output is None:
            raise Refused("This format is not text: name a file for it with -o.")
        if output in ("-", "/dev/stdout"):
            sys.stdout.buffer.write(data)
        else:
            write_whole(Path(output), data)


def write_whole(path: Path, data: bytes) -> None:
    if path.exists() and not path.is_file() and not path.is_dir():  # a pipe or device must not be replaced
        path.write_bytes(data)
        return
    partial = path.parent / f".{path.name}.partial"
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise Refused(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if partial.exists():
            partial.unlink()


def _is_set_up() -> bool:
    try:
        return "rulebook_book" in connection.introspection.table_names()
    except DatabaseError:
        return True
