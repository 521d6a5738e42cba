from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from lineside.record.backing_up import back_up
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Writes everything, images included, to one consistent file. The site may go on running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")

    def handle(self, *, file: str, **options: Any) -> None:
        back_up(Path(file))
        self.stdout.write(f"Backed up to {file} ({Path(file).stat().st_size:,} bytes).")
