"""The command import_links."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from links.importing import import_links
from rulebook import limits
from rulebook.library import find_book
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Links a book's rules to the clauses that they meet, from CSV or Excel: number, source_book, source_number."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--book", required=True, metavar="CODE")
        parser.add_argument("--encoding", help="of a text file that is not Unicode, such as cp1250")

    def handle(self, *args: Any, file: Path, book: str, encoding: str | None, **options: Any) -> None:
        with file.open("rb") as source:
            data = source.read(limits.UPLOAD_BYTES + 1)
        if len(data) > limits.UPLOAD_BYTES:
            raise Refused(f"{file.name} is larger than {limits.UPLOAD_BYTES // 2**20} MB.")
        loaded = import_links(data, file.name, find_book(book), by=None, encoding=encoding)
        for warning in loaded.warnings:
            self.stdout.write(f"warning: {warning}")
        self.stdout.write(f"Links added: {loaded.added:,}. There already, and left as they were: {loaded.known:,}.")
