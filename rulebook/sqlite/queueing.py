"""A first-come, first-served queue for SQLite's one write lock, across threads and processes.

SQLite's own waiters sleep and try again, ever more rarely, so the one who has waited longest is the least likely to
get in. Here each writer locks a file of its own, puts it at the tail, and waits for the file that was there. The system
frees a dead process's lock. The queue only orders writers: SQLite's lock still keeps them apart.
"""

import fcntl
import os
import threading
from contextlib import ExitStack, suppress
from pathlib import Path


def join_queue(tail: Path, seconds: float) -> int | None:
    """Returns when it is the caller's turn, with what to give `leave_queue`; None where no file can be locked."""
    try:
        own, ahead = _go_to_tail(tail)
    except OSError:
        return None
    try:
        if ahead is not None:
            _wait_for(ahead, seconds)
    except BaseException:
        leave_queue(own)
        raise
    return own


def leave_queue(own: int) -> None:
    fcntl.flock(own, fcntl.LOCK_UN)  # closing is not enough if the process has forked meanwhile
    os.close(own)


def _go_to_tail(tail: Path) -> tuple[int, int | None]:
    folder, ahead = os.open(tail.parent, os.O_RDONLY), None
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        with ExitStack() as on_failure:
            on_failure.callback(os.close, own := os.open(f"{tail}-new", os.O_RDONLY | os.O_CREAT, 0o644))
            fcntl.flock(own, fcntl.LOCK_EX | fcntl.LOCK_NB)
            with suppress(FileNotFoundError, PermissionError):
                on_failure.callback(os.close, ahead := os.open(tail, os.O_RDONLY))
            Path(f"{tail}-new").replace(tail)
            on_failure.pop_all()
        return own, ahead
    finally:
        leave_queue(folder)


def _wait_for(ahead: int, seconds: float) -> None:
    with suppress(BlockingIOError):
        fcntl.flock(ahead, fcntl.LOCK_SH | fcntl.LOCK_NB)
        os.close(ahead)
        return
    is_free = threading.Event()

    def wait() -> None:  # in a thread, as the call has no time limit
        fcntl.flock(ahead, fcntl.LOCK_SH)
        is_free.set()
        os.close(ahead)

    threading.Thread(target=wait, daemon=True).start()
    if not is_free.wait(seconds):
        raise TimeoutError
