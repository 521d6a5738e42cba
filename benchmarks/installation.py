"""A Lineside of its own in a temporary folder, and what is set up in it."""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measuring import CHECKOUT, Run, run, server
from benchmarks.postgresql import Server

CODE = "BENCH"


@dataclass
class Installation:
    folder: Path
    postgresql: Server | None = None

    @property
    def environment(self) -> dict[str, str]:
        """Takes none of the caller's Lineside settings, so that it can touch no real database or mail host."""
        kept = {name: value for name, value in os.environ.items() if not name.startswith(("LINESIDE_", "DATABASE_"))}
        own = {"LINESIDE_DATA": str(self.folder), "DJANGO_SETTINGS_MODULE": "benchmarks.settings"}
        if self.postgresql:
            own["DATABASE_URL"] = self.postgresql.url_of(self.folder.name)
        return kept | own | {"PYTHONPATH": str(CHECKOUT)}

    @property
    def log(self) -> Path:
        return self.folder / "server.log"

    def lineside(self, *arguments: object) -> Run:
        return run([sys.executable, "-m", "lineside", *arguments], self.environment)

    def step(self, name: str, *arguments: object) -> Any:
        """Calls a function of benchmarks.steps in a process of this installation."""
        command = [sys.executable, "-m", "benchmarks.steps", name, json.dumps(arguments)]
        return json.loads(run(command, self.environment).output)

    def import_book(self, file: Path) -> Run:
        return self.lineside(
            "import_book", file, "--book", CODE, "--edition", 1, "--valid-from", "2020-01-01", "--publish"
        )

    def copy(self, name: str) -> "Installation":
        shutil.rmtree(target := self.folder.with_name(name), ignore_errors=True)
        if self.postgresql:
            self.postgresql.create(name, copy_of=self.folder.name)
        return Installation(shutil.copytree(self.folder, target), self.postgresql)

    @contextmanager
    def serving(self, port: int, *, with_jobs: bool = False) -> Iterator[None]:
        environment = self.environment | ({} if with_jobs else {"LINESIDE_JOB_PROCESSES": "0"})
        with server([sys.executable, "-m", "lineside", "serve", "--port", port], port, self.log, environment):
            yield
