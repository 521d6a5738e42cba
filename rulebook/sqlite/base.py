"""Django's SQLite backend, with writers taking turns in the order in which they came."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

from rulebook.sqlite.queueing import join_queue, leave_queue

WRITES = ("INSERT", "UPDATE", "DELETE")


class DatabaseWrapper(base.DatabaseWrapper):
    transaction_mode: str | None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._turn: int | None = None
        self.execute_wrappers.append(self._in_turn)

    def _in_turn(self, execute: Callable[..., Any], sql: str, *more: Any) -> Any:
        """Both a transaction and a lone statement that writes wait for their turn."""
        if self.connection.in_transaction or not sql.startswith(("BEGIN IMMEDIATE", "BEGIN EXCLUSIVE", *WRITES)):
            return execute(sql, *more)
        if self._turn is None and not self.is_in_memory_db():
            try:
                seconds = self.settings_dict["OPTIONS"].get("timeout", 5)
                self._turn = join_queue(_tail_of(self.settings_dict["NAME"]), seconds)
            except TimeoutError:
                raise OperationalError("database is locked") from None
        try:
            return execute(sql, *more)
        finally:
            if not self.connection.in_transaction:
                self._end_turn()

    def _commit(self) -> None:
        super()._commit()  # type: ignore[misc]  # if it fails, a rollback follows
        self._end_turn()

    def _rollback(self) -> None:
        try:
            super()._rollback()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _close(self) -> None:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _end_turn(self) -> None:
        turn, self._turn = self._turn, None
        if turn is not None:
            leave_queue(turn)


@lru_cache(maxsize=4)
def _tail_of(database: str | Path) -> Path:
    return Path(f"{Path(database).resolve()}-queue")
