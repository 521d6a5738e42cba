"""What the rows share. Each thing is made when a row first needs it."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from benchmarks import book
from benchmarks.installation import Installation
from benchmarks.measuring import run, server
from benchmarks.postgresql import Server

STRICTDOC = "strictdoc==0.33.0"


class Bench:
    def __init__(self, options: Namespace, folder: Path, postgresql: Server | None = None) -> None:
        self.options, self.folder, self.postgresql = options, folder, postgresql
        self.usual: int = options.rules
        self.large: int = options.rules * options.factor
        self.changes: int = options.rules // 20
        self.sessions: dict[int, dict[str, Any]] = {}
        self._installations: dict[int, Installation] = {}

    @cached_property
    def empty(self) -> Installation:
        installation = Installation(self.folder / "empty", self.postgresql)
        if self.postgresql:
            self.postgresql.create("empty")
        installation.lineside("setup")
        return installation

    def source(self, rules: int) -> Path:
        if not (path := self.folder / f"book-{rules}.md").exists():
            path.write_text(book.as_markdown(book.generate(rules)))
        return path

    def filled(self, rules: int) -> Installation:
        """With the book in all its editions, and people signed in. Rows that change it take a copy."""
        if rules not in self._installations:
            installation = self.empty.copy(f"book-{rules}")
            installation.import_book(self.source(rules))
            installation.step("amend", rules, [*range(2, self.options.editions + 1)], rules // 20, [])
            self.sessions[rules] = installation.step("sign_in", self.options.readers)
            self._installations[rules] = installation
        return self._installations[rules]

    @cached_property
    def strictdoc(self) -> Path:
        environment = self.options.strictdoc or self.folder / "strictdoc"
        if not (program := environment / "bin" / "strictdoc").exists():
            run([sys.executable, "-m", "venv", environment])
            run([environment / "bin" / "pip", "install", "--quiet", STRICTDOC])
        return program.resolve()

    def strictdoc_project(self, edition: int) -> Path:
        """The same text as that edition has."""
        if not (project := self.folder / f"strictdoc-{edition}").exists():
            project.mkdir()
            rules = first = book.generate(self.usual)
            for label in range(2, edition + 1):
                rules = book.amended(rules, book.amendments(first, label, self.changes))
            for name, text in book.as_strictdoc(rules).items():
                (project / name).write_text(text)
        return project

    @contextmanager
    def strictdoc_serving(self) -> Iterator[int]:
        port, project = self.options.port + 1, self.strictdoc_project(self.options.editions)
        command = [self.strictdoc, "server", project, "--host", "127.0.0.1", "--port", port]
        with server([*command, "--output-path", self.folder / "served"], port, self.folder / "strictdoc.log"):
            yield port
