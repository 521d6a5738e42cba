from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from forms.counters import posts_to_ask
from lineside.record.restoring import restore
from lineside.record.verifying import verify_record
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Loads a backup into an empty database, SQLite or PostgreSQL. Stop the site first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace all that the database holds")

    def handle(self, *, file: str, overwrite: bool, **options: Any) -> None:
        made_at = restore(Path(file), overwrite=overwrite, warn=self.stderr.write)
        verdict = verify_record()
        self.stdout.write(f"Restored the backup made at {made_at}.\nHead: {verdict.head}")
        if codes := ", ".join(posts_to_ask()):
            self.stderr.write(f"These posts will be asked for the last number that they used on paper: {codes}.")
        if verdict.problems:
            self.stderr.write("The record in this backup does not match its seals. `lineside verify` says where.")
