"""The fields of a rule and of an edition, as all our exports name them. Nothing in a file is taken on trust."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any, TypeVar

from rulebook.content import ChangeMark, Content, Local, fold, one_line, tidy_text
from rulebook.dates import parse_date
from rulebook.files.places import say_place
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.wording import split_roles
from rulebook.languages.retelling import joined, reason_of
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

T = TypeVar("T")
BOOK_FIELDS = ("title", "issuer", "language", "time_zone", "caution")
MUST_BE = {
    str: later("“%(name)s” must be text in quotation marks."),
    list: later("“%(name)s” must be a list."),
    dict: later("“%(name)s” must be an object."),
    bool: later("“%(name)s” must be true or false."),
    int: later("“%(name)s” must be a number."),
}


@contextmanager
def at(place: str, rule: str = "") -> Iterator[None]:
    """Says where a refusal arose."""
    try:
        yield
    except Refused as refusal:
        where = say_place(place, opens_sentence=True)
        raise Refused(
            joined([joined([where, " (", rule, ")"], "") if rule else where, reason_of(refusal)], ": ")
        ) from None


def get(data: Any, name: str, default: T) -> T:
    """The value must be of the default's type."""
    if not isinstance(data, Mapping):
        raise Refused(say("Expected an object with “%(name)s”.", name=name))
    value = data.get(name)
    if value is None:
        return default
    if not isinstance(value, type(default)):
        raise Refused(say(MUST_BE[type(default)], name=name))
    return value


def rule_from(data: Any, place: str) -> Found:
    roles = split_roles(data["roles"]) if isinstance(data, dict) and isinstance(data.get("roles"), str) else None
    title, text = get(data, "title", ""), get(data, "text", "")
    content = Content(
        number=one_line(get(data, "number", "")),
        kind=fold(get(data, "kind", "")) or ("heading" if title.strip() and not text.strip() else "clause"),
        title=title,
        text=text,
        roles=names(data, "roles") if roles is None else roles,
        symbol=fold(get(data, "symbol", "")),
        deleted=get(data, "deleted", False),
        local=_local(get(data, "local", dict[str, Any]())),
    )
    changes = tuple(
        ChangeMark(parse_date(get(mark, "date", "")), tidy_text(get(mark, "note", "")))
        for mark in get(data, "changes", list[Any]())
    )
    return Found(content, place, key=one_line(get(data, "key", "")), changes=changes)


def describe(manuscript: Manuscript, book: Any, edition: Any, roles: Any) -> None:
    """`roles` are those that the file was exported for, if it holds only their rules."""
    manuscript.book |= {name: value for name in BOOK_FIELDS if (value := get(book, name, ""))}
    manuscript.exported_from = get(book, "code", "")
    manuscript.label, manuscript.summary = one_line(get(edition, "label", "")), get(edition, "summary", "")
    manuscript.valid_from = _day(get(edition, "valid_from", ""))
    manuscript.fingerprint = one_line(get(edition, "fingerprint", ""))
    is_unpublished = get(edition, "state", "published") != "published"
    manuscript.is_from_draft = is_unpublished or fold(get(edition, "notice", "")).startswith("draft")
    if roles:
        listed = ", ".join(map(str, roles)) if isinstance(roles, list) else roles
        # Translators: completes "It holds only …"
        manuscript.extract = say("the rules for %(roles)s", roles=listed)


def names(data: Any, name: str) -> tuple[str, ...]:
    listed = get(data, name, list[Any]())
    if not all(isinstance(each, str) for each in listed):
        raise Refused(say("“%(name)s” must be a list of texts.", name=name))
    return tuple(listed)


def _day(typed: str) -> date | None:
    return parse_date(typed) if typed else None


def _local(data: dict[str, Any]) -> Local | None:
    if not data:
        return None
    book, number, starts_on = (one_line(get(data, name, "")) for name in ("book", "number", "starts_on"))
    if not (book and number and starts_on):
        raise Refused(say("A local instruction needs “book”, “number” and “starts_on”."))
    areas = tuple(map(one_line, names(data, "areas")))
    return Local(book, number, areas, parse_date(starts_on), _day(get(data, "ends_on", "")))
