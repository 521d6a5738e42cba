from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.db import DatabaseError

from lineside.record.verifying import verify_record
from lineside.upkeep.outcomes import CHECK, chore
from rulebook.integrity.alarms import note_verdict
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Checks published editions, issued forms and acknowledgements against their seals. Prints the chain's head."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--head", help="a head that was printed earlier and kept elsewhere; the chain must hold it")

    def handle(self, *, head: str | None, **options: Any) -> None:
        verdict = verify_record(head)
        if head is None or not verdict.problems:  # a mistyped head must not raise the alarm
            with suppress(DatabaseError):  # an auditor's connection may be unable to write
                self._tell_the_site(verdict.problems)
        if verdict.problems:
            raise Refused(
                "\n  ".join(["The record has been changed behind the application's back:", *verdict.problems])
            )
        self.stdout.write(f"The record is whole. Rows: {verdict.rows:,}. Seals: {verdict.seals:,}.")
        self.stdout.write(f"Head: {verdict.head}")

    def _tell_the_site(self, problems: list[str]) -> None:
        note_verdict(problems)
        if not problems and chore(CHECK).problems:  # only it knows the head that the chain must still hold
            from lineside.upkeep.daily import check_record

            check_record()
