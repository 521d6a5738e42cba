"""Throw-away databases on the server that DATABASE_URL names. The database that it names is left alone."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlsplit


@dataclass
class Server:
    url: str
    prefix: str = field(default_factory=lambda: f"benchmark_{secrets.token_hex(4)}_")
    made: set[str] = field(default_factory=set)

    def url_of(self, name: str) -> str:
        return urlsplit(self.url)._replace(path=self.prefix + name).geturl()

    def create(self, name: str, copy_of: str = "") -> None:
        template = self.prefix + copy_of if copy_of else "template0"
        self.drop(name)
        self.ask(f'CREATE DATABASE "{self.prefix}{name}" TEMPLATE "{template}"')
        self.made.add(name)

    def drop(self, name: str) -> None:
        self.ask(f'DROP DATABASE IF EXISTS "{self.prefix}{name}" WITH (FORCE)')

    def ask(self, statement: str) -> str:
        import psycopg  # an optional dependency

        with psycopg.connect(self.url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return str(cursor.fetchall()[0][0]) if cursor.description else ""


@contextmanager
def scratch_server(url: str) -> Iterator[Server]:
    server = Server(url)
    try:
        yield server
    finally:
        for name in server.made:
            server.drop(name)
