from argparse import ArgumentParser
from typing import Any

from rulebook.content import EVERYONE, fold
from rulebook.dates import parse_date
from rulebook.exporting.formats import FORMATS, TEXT_FORMATS, export_edition
from rulebook.library import edition_in_force, find_book, find_edition
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused
from rulebook.roles import find_role


class Command(PlainCommand):
    help = "Exports an edition of a book; by default, the one in force, or if none is, the newest."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code")
        parser.add_argument("--format", required=True, choices=FORMATS)
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--edition", metavar="LABEL", help="any edition, a draft too")
        which.add_argument("--on", metavar="DATE", help="the edition in force on that day")
        parser.add_argument("--role", action="append", default=[], metavar="NAME", help="may be repeated")
        parser.add_argument("-o", "--output", metavar="FILE")

    def handle(self, *args: Any, code: str, format: str, on: str | None, output: str | None, **options: Any) -> None:
        book, label = find_book(code), options["edition"]
        if (
            label is None
            and on is None
            and not edition_in_force(book)
            and (newest := book.editions.order_by("pk").last())
        ):
            label = newest.label
            self.stderr.write(f"No edition of {book} is in force. This is its newest, {newest}.", style_func=str)
        edition = find_edition(book, label, None if on is None else parse_date(on))
        role_ids = [find_role(name).pk for name in options["role"] if fold(name) not in EVERYONE]
        if output is None and format not in TEXT_FORMATS:
            raise Refused(f"{format} is not text: name a file for it with -o.")
        result = export_edition(edition, format, role_ids)
        # A spreadsheet needs the byte-order mark of a CSV file; the next program in a pipe does not.
        self.deliver(result.removeprefix("\ufeff") if isinstance(result, str) and not output else result, output)
