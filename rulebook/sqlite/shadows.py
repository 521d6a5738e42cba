"""Private copies of the tables that a rehearsal writes, and the merging of their changes into the real ones.

A temporary table hides a real one of the same name from its own connection, and writing to it takes no lock on the
database. So unchanged code runs against the copies, and a process that is killed leaves nothing behind.
"""

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)')
REFERENCE = re.compile(r' REFERENCES "\w+" \("\w+"\) DEFERRABLE INITIALLY DEFERRED')
WRITING = (sqlite3.SQLITE_INSERT, sqlite3.SQLITE_UPDATE, sqlite3.SQLITE_DELETE)


class Overtaken(Exception):
    """Another writer has changed a row that the rehearsal changed too, or has taken an id or a name that it used."""


class Shadows:
    def __init__(self, database: sqlite3.Connection, spare_ids: int) -> None:
        """`spare_ids` are left free in each table, for the rows that others add meanwhile."""
        self._sql, self._database, self._spare_ids = database.execute, database, spare_ids
        self._keys: dict[str, str] = {}  # each table's primary key, in the order in which they were first written
        self._was_refused = False

    def __call__(self, execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        """Django's `execute_wrapper`. It asks each time, since rolling back to a savepoint may undo a copy."""
        if (write := WRITE.match(sql)) and not self._is_copied(write[1]):
            self._copy(write[1])
        return execute(sql, *more)

    @contextmanager
    def guarding(self) -> Iterator[None]:
        """No write that we failed to recognise may reach a real table."""

        def authorise(action: int, table: str | None, _: object, schema: str | None, trigger: object) -> int:
            if action in WRITING and schema == "main" and not str(table).startswith("sqlite_"):
                self._was_refused = True
                return sqlite3.SQLITE_DENY
            return sqlite3.SQLITE_OK

        self._database.set_authorizer(authorise)
        try:
            yield
        finally:
            self._database.set_authorizer(None)
        if self._was_refused:
            raise sqlite3.NotSupportedError("A statement could not be rehearsed.")

    def set_aside(self) -> None:
        """Keeps only the rows that changed, as they were and as they are. The real tables then show again."""
        self._keys = {table: key for table, key in self._keys.items() if self._is_copied(table)}
        for table, key in self._keys.items():
            touched = f'"{key}" IN temp."touched_{table}"'
            self._sql(f'CREATE TEMP TABLE "before_{table}" AS SELECT * FROM main."{table}" WHERE {touched}')
            self._sql(f'CREATE TEMP TABLE "after_{table}" AS SELECT * FROM temp."{table}" WHERE {touched}')
            self._sql(f'DROP TABLE temp."{table}"')

    def merge(self) -> None:
        """Under the write lock."""
        for table, key in self._keys.items():
            before = f'temp."before_{table}"'
            same = f'main."{table}" WHERE "{key}" IN (SELECT "{key}" FROM {before})'
            if self._sql(f"SELECT * FROM {before} EXCEPT SELECT * FROM {same}").fetchall():
                raise Overtaken(table)
            try:
                self._sql(f"DELETE FROM {same}")
                self._sql(f'INSERT INTO main."{table}" SELECT * FROM temp."after_{table}"')
            except sqlite3.IntegrityError as error:
                raise Overtaken(table) from error

    def discard(self) -> None:
        """Outside any transaction. Changing this setting deletes all that is temporary."""
        self._sql("PRAGMA temp_store = MEMORY")
        self._sql("PRAGMA temp_store = DEFAULT")

    def _is_copied(self, table: str) -> bool:
        return bool(self._sql("SELECT 1 FROM sqlite_temp_master WHERE name = ?", [table]).fetchall())

    def _copy(self, table: str) -> None:
        query = "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? AND sql IS NOT NULL ORDER BY type DESC"
        statements = [sql for (sql,) in self._sql(query, [table])]
        keys = [column[1] for column in self._sql(f'PRAGMA main.table_info("{table}")') if column[5]]
        if len(keys) != 1 or not statements[0].startswith("CREATE TABLE"):
            return  # the guard refuses the statement
        create, *indexes = statements
        # References are checked when the rows are merged.
        self._sql(REFERENCE.sub("", create).replace("CREATE TABLE", "CREATE TEMP TABLE", 1))
        self._sql(f'INSERT INTO temp."{table}" SELECT * FROM main."{table}"')
        for index in indexes:
            self._sql(index)
        if "AUTOINCREMENT" in create:
            last = "SELECT ?1, coalesce(max(seq), 0) + ?2 FROM main.sqlite_sequence WHERE name = ?1"
            self._sql("DELETE FROM temp.sqlite_sequence WHERE name = ?", [table])
            self._sql(f"INSERT INTO temp.sqlite_sequence {last}", [table, self._spare_ids])
        self._sql(f'CREATE TEMP TABLE "touched_{table}" (key)')
        for event, row in (("INSERT", "new"), ("UPDATE", "old"), ("DELETE", "old")):
            self._sql(
                f'CREATE TEMP TRIGGER "{event}_{table}" AFTER {event} ON temp."{table}" '
                f'BEGIN INSERT INTO "touched_{table}" VALUES ({row}."{keys[0]}"); END'
            )
        self._keys[table] = keys[0]
