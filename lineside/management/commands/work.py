from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management import call_command

from lineside.serving.job_workers import stop_with
from rulebook.management.base import PlainCommand

POLL_SECONDS = 0.4


class Command(PlainCommand):
    help = "Runs background jobs only, as a further worker beside those that `serve` starts."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, *, parent: int | None, **options: Any) -> None:
        if parent:
            stop_with(parent)
        call_command("clearsessions")  # those that have run out; nothing else removes them
        call_command("db_worker", interval=POLL_SECONDS, startup_delay=False, reload=False, verbosity=0)
