"""Runs a long operation as one transaction, without keeping a signaller waiting for it.

On PostgreSQL the only lock that it shares with issuing is the chain's, so sealing is left to the very end. SQLite has
one write lock for all, so there the operation is rehearsed on private copies of the tables, and the lock is held only
to put the changed rows in. If someone has written to the same book meanwhile, it is rehearsed again.
"""

import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

from django.db import DatabaseError, IntegrityError, connection, transaction

from rulebook.sqlite.shadows import Overtaken, Shadows

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

SPARE_IDS = (0, 1_000, 100_000)  # for each rehearsal. After the last it takes the lock throughout, and so must end
# While merging: room for all that a large import writes, and no copying of the log until others can write again.
MERGING = {"cache_size": -200_000, "wal_autocheckpoint": 0}

log = logging.getLogger(__name__)
_is_running: ContextVar[bool] = ContextVar("is_long_transaction_running", default=False)


@dataclass(frozen=True)
class _LastStep:
    """It waits among Django's commit hooks, so that rolling back to a savepoint forgets it."""

    run: Callable[[], object]

    def __call__(self) -> None:
        raise AssertionError("A last step is taken before the commit.")


def long_transaction(work: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """In place of `transaction.atomic`. `work` may be run more than once, so it must change only the database."""

    @wraps(work)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        bound = partial(work, *args, **kwargs)
        if connection.in_atomic_block:
            with transaction.atomic():
                return bound()
        for spare_ids in SPARE_IDS if connection.vendor == "sqlite" else ():
            try:
                return _rehearsed(bound, spare_ids)
            except Overtaken as table:
                log.debug("Another writer came first in %s, so %s begins again.", table, work.__name__)
            except _NotRehearsable as error:
                log.warning("%s holds the write lock throughout: %s", work.__name__, error)
                break
        return _directly(bound)

    return run


def at_the_end(step: Callable[[], object]) -> None:
    """In a long transaction, as its last step and on the real tables. In any other, at once."""
    if _is_running.get():
        transaction.on_commit(_LastStep(step))
    else:
        step()


def afterwards(step: Callable[[], object]) -> None:
    """For work that can be made up for later: once a long transaction has committed. In any other, at once."""
    if _is_running.get():
        transaction.on_commit(lambda: step(), robust=True)
    else:
        step()


def has_last_steps() -> bool:
    return _is_running.get() and any(isinstance(hook, _LastStep) for _, hook, _ in connection.run_on_commit)


class _NotRehearsable(Exception):
    pass


def _directly(work: Callable[[], Result]) -> Result:
    with transaction.atomic():
        with _running():
            result = work()
        if not connection.needs_rollback:
            if connection.vendor == "postgresql":
                connection.check_constraints()  # or the commit would check them all while it holds the chain's lock
            _take_last_steps()
    return result


def _rehearsed(work: Callable[[], Result], spare_ids: int) -> Result:
    connection.ensure_connection()
    database: Any = connection.connection
    shadows, usual = Shadows(database, spare_ids), {n: database.execute(f"PRAGMA {n}").fetchone()[0] for n in MERGING}
    database.execute("PRAGMA temp.secure_delete = OFF")
    is_committed: list[bool] = []

    def set_up(pragmas: dict[str, int]) -> None:
        for name, value in pragmas.items():
            database.execute(f"PRAGMA {name} = {value}")

    def after_merging() -> None:
        is_committed.append(True)
        set_up(usual)
        database.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()  # or it would fall to the next signaller

    try:
        with _without_the_lock():
            transaction.on_commit(after_merging, robust=True)
            try:
                with _running(), connection.execute_wrapper(shadows), shadows.guarding():
                    result = work()
                if connection.needs_rollback:
                    return result
                shadows.set_aside()
                database.execute("COMMIT")  # of temporary tables alone
            except (DatabaseError, sqlite3.Error) as error:
                raise _NotRehearsable(error) from error
            set_up(MERGING)
            with connection.cursor() as cursor, connection.wrap_database_errors:
                cursor.execute("BEGIN IMMEDIATE")
                shadows.merge()
            _take_last_steps()
    except IntegrityError as error:
        if is_committed:
            raise
        raise Overtaken("a row that it refers to") from error
    finally:
        if connection.connection is database:
            set_up(usual)
            shadows.discard()
    return result


@contextmanager
def _without_the_lock() -> Iterator[None]:
    """A transaction that reads the database as it stands now, and leaves the write lock to others."""
    wrapper: Any = connection
    usual, wrapper.transaction_mode = wrapper.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            wrapper.transaction_mode = usual
            yield
    finally:
        wrapper.transaction_mode = usual


@contextmanager
def _running() -> Iterator[None]:
    token = _is_running.set(True)
    try:
        yield
    finally:
        _is_running.reset(token)


def _take_last_steps() -> None:
    hooks = connection.run_on_commit
    connection.run_on_commit = [hook for hook in hooks if not isinstance(hook[1], _LastStep)]
    for _, hook, _ in hooks:
        if isinstance(hook, _LastStep):
            hook.run()
