from argparse import ArgumentParser
from typing import Any

from rulebook.exporting.comparisons import FORMATS, comparison_as
from rulebook.library import find_book, find_edition
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused
from rulebook.roles import find_role


class Command(PlainCommand):
    help = "Shows what differs between two editions of a book, or writes the amendment notice."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", metavar="CODE")
        parser.add_argument("old", metavar="OLD", help="an edition's label")
        parser.add_argument("new", metavar="NEW")
        parser.add_argument("--format", choices=FORMATS, default="markdown")
        parser.add_argument("--role", action="append", default=[], metavar="NAME", help="only what this role reads")
        parser.add_argument("-o", "--output", metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        book = find_book(options["code"])
        old, new = find_edition(book, options["old"]), find_edition(book, options["new"])
        role_ids = [find_role(name).pk for name in options["role"] if name.lower() != "all"]
        if options["format"] in ("docx", "pdf") and not options["output"]:
            raise Refused(f"{options['format']} is not text: name a file for it with -o.")
        self.deliver(comparison_as(options["format"], old, new, role_ids), options["output"])
