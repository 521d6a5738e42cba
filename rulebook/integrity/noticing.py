"""Remembers, for one request or one file, what it drew on that does not match its seal."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused
from rulebook.transactions.long import has_last_steps


@dataclass
class Noticed:
    editions: dict[int, str] = field(default_factory=dict)  # their names, by id
    has_forms: bool = False


class Altered(Refused):
    def __init__(self, names: list[str]) -> None:
        super().__init__(
            say(
                "Seal mismatch in %(editions)s: the stored text is not what was published. It cannot be handed out or "
                "built on until an administrator has put the record right.",
                editions=", ".join(names),
            )
        )


_noticed: ContextVar[Noticed | None] = ContextVar("noticed", default=None)
_is_sealing: ContextVar[bool] = ContextVar("is_sealing", default=False)


@contextmanager
def noticing() -> Iterator[Noticed]:
    token = _noticed.set(found := Noticed())
    try:
        yield found
    finally:
        _noticed.reset(token)


def noticed() -> Noticed:
    return _noticed.get() or Noticed()


def notice(edition: Edition) -> None:
    noticed().editions[edition.pk] = name_of(edition)


def name_of(edition: Edition) -> str:
    return f"{edition.book} {edition}"


@contextmanager
def between_seals() -> Iterator[None]:
    """While editions are being published, lifted or withdrawn, the record is ahead of its seals and is not checked."""
    token = _is_sealing.set(True)
    try:
        yield
    finally:
        _is_sealing.reset(token)


def is_between_seals() -> bool:
    return _is_sealing.get() or has_last_steps()
