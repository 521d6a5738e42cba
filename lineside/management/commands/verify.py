from argparse import ArgumentParser
from typing import Any

from lineside.record.verifying import verify_record
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Checks published editions, issued forms and acknowledgements against their seals. Prints the chain's head."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--head", help="a head that was printed earlier and kept elsewhere; the chain must hold it")

    def handle(self, *, head: str | None, **options: Any) -> None:
        verdict = verify_record(head)
        if verdict.problems:
            raise Refused(
                "\n  ".join(["The record has been changed behind the application's back:", *verdict.problems])
            )
        self.stdout.write(f"The record is whole. Rows: {verdict.rows:,}. Seals: {verdict.seals:,}.")
        self.stdout.write(f"Head: {verdict.head}")
