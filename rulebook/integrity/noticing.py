"""Remembers, for one request or one file, what it drew on that does not match its seal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused
from rulebook.transactions.long import has_last_steps


@dataclass
class Noticed:
    editions: dict[int, str] = field(default_factory=dict)  # each one's `name_of`, by id
    has_forms: bool = False
    may_name: Callable[[Edition], bool] = lambda edition: True  # a page may draw on a book that is closed to its reader


class Altered(Refused):
    def __init__(self, names: list[str]) -> None:
        if editions := ", ".join(filter(None, names)):
            reason = say(
                "Seal mismatch in %(editions)s: the stored text is not what was published. It cannot be handed out or "
                "built on until an administrator has put the record right.",
                editions=editions,
            )
        else:
            reason = say("Seal mismatch in another book that this one draws on. Tell an administrator.")
        super().__init__(reason)


_noticed: ContextVar[Noticed | None] = ContextVar("noticed", default=None)
_is_sealing: ContextVar[bool] = ContextVar("is_sealing", default=False)


@contextmanager
def noticing(may_name: Callable[[Edition], bool] = Noticed.may_name) -> Iterator[Noticed]:
    token = _noticed.set(found := Noticed(may_name=may_name))
    try:
        yield found
    finally:
        _noticed.reset(token)


def noticed() -> Noticed:
    return _noticed.get() or Noticed()


def notice(edition: Edition) -> None:
    if edition.pk not in (editions := noticed().editions):
        editions[edition.pk] = name_of(edition)


def name_of(edition: Edition) -> str:
    """Empty if whoever is to be told may not read it."""
    return f"{edition.book} {edition}" if noticed().may_name(edition) else ""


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
