from argparse import SUPPRESS, ArgumentParser
from contextlib import suppress
from typing import Any

from django.db import OperationalError

from lineside.installing import require_set_up
from lineside.serving.job_workers import stop_with
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Runs background jobs only, as a further worker beside those that `serve` starts."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, *, parent: int | None, **options: Any) -> None:
        from lineside.serving.worker import work

        if parent:
            stop_with(parent)
        else:
            with suppress(OperationalError):  # a database that is not up yet is waited for
                require_set_up()
        work()
