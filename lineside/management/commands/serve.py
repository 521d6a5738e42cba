import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from lineside import environment as env
from lineside.installing import require_set_up
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Serves the site and runs its background jobs. SIGTERM or Ctrl-C stops it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", metavar="H", help="the address to listen on (127.0.0.1)")
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="the port to listen on (8000)")

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        # Here, as `--help` does without allauth and gunicorn.
        from lineside.accounts.factors.adapter import encrypt_stored_secrets
        from lineside.serving.server import serve

        if not 0 <= port <= 65535:
            raise Refused(f"{port} is not a port. Choose one from 1 to 65535.")
        require_set_up()
        if settings.LINESIDE_SECOND_FACTOR_KEY:
            encrypt_stored_secrets()
        serve(
            host,
            port,
            # Each process keeps its own copy of the books in memory, so few with threads beat many without.
            processes=env.number("LINESIDE_WEB_PROCESSES", min(os.cpu_count() or 1, 4)),
            threads=env.number("LINESIDE_WEB_THREADS", 8),
            job_processes=env.number("LINESIDE_JOB_PROCESSES", 2, least=0),
            log_requests=env.flag("LINESIDE_ACCESS_LOG"),
        )
