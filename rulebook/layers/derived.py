"""Keeps what is worked out from a whole outline. After a publication, every thread wants it at the same moment."""

import threading
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

from rulebook.outline import Outline

Result = TypeVar("Result")
OUTLINES_KEPT = 12


def once_an_outline(work_out: Callable[[Outline], Result]) -> Callable[[Outline], Result]:
    """One thread works it out, and the others wait. So it must not use the database, where they may hold locks."""
    kept = lru_cache(OUTLINES_KEPT)(work_out)
    lock_of = lru_cache(OUTLINES_KEPT)(lambda outline: threading.RLock())

    @wraps(work_out)
    def once(outline: Outline) -> Result:
        with lock_of(outline):
            return kept(outline)

    return once
