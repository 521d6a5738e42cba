"""Undoes what our Word files do for the reader's sake: wide tables in pieces, local instructions beside their rule."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple, Protocol, TypeVar

from rulebook.importing.word.house_style import PREFIX
from rulebook.importing.word.pieces import Paragraph, Piece, Table, words_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused

CONTINUED = f"{PREFIX}continued"


class Exported(NamedTuple):
    """A rule as the file had it when it was made."""

    name: tuple[str, str]  # number and title
    order: int  # its place in the book
    home_depth: int | None  # if it was printed somewhere else


class Placed(Protocol):
    number: str
    title: str
    depth: int

    @property
    def is_local(self) -> bool: ...


Rule = TypeVar("Rule", bound=Placed)


def with_whole_tables(pieces: Sequence[Piece]) -> list[Piece]:
    """Each later piece of a table follows a line in a style of its own, and repeats the first column."""
    whole: list[Piece] = []
    goes_on = False
    for piece in pieces:
        if isinstance(piece, Paragraph) and (piece.style == CONTINUED or (goes_on and piece.is_blank)):
            goes_on = True
            continue
        if goes_on and isinstance(piece, Table) and whole and isinstance(whole[-1], Table):
            whole[-1] = _joined(whole[-1], piece)
        else:
            whole.append(piece)
        goes_on = False
    return whole


def in_the_books_order(rules: list[Rule], exported: Sequence[Exported]) -> list[Rule]:
    """An instruction that is still where it was printed goes back to its own place. One that was moved stays."""
    if all(each.home_depth is None for each in exported):
        return rules
    found = _matched(rules, exported)
    away = {at for at, each in enumerate(exported) if each.home_depth is not None and at in found}
    away = {at for at in away if found[at].is_local}
    followers: dict[int, list[Rule]] = {}  # by the id of the rule that they come after
    last = 0
    for at in sorted(found, key=lambda at: exported[at].order):
        if at in away:
            found[at].depth = exported[at].home_depth or 0
            followers.setdefault(last, []).append(found[at])
        else:
            last = id(found[at])
    known, moved = set(map(id, found.values())), {id(found[at]) for at in away}
    ordered: list[Rule] = []
    waiting = followers.get(0, [])
    for rule in (rule for rule in rules if id(rule) not in moved):
        if waiting and (id(rule) in known or rule.depth <= waiting[0].depth):  # so none adopts a rule that is new
            ordered, waiting = [*ordered, *waiting], []
        ordered.append(rule)
        waiting = waiting or followers.get(id(rule), [])
    return [*ordered, *waiting]


def _matched(rules: list[Rule], exported: Sequence[Exported]) -> dict[int, Rule]:
    """By the place among `exported`. A rule may since have had another number or title."""
    names = [each.name for each in exported], [(rule.number, rule.title) for rule in rules]
    runs = SequenceMatcher(None, *names).get_opcodes()
    return {
        start + at: rules[first + at]
        for _, start, end, first, after in runs
        if end - start == after - first
        for at in range(end - start)
    }


def _joined(table: Table, more: Table) -> Table:
    if [words_of(row[0]) for row in table.rows if row] != [words_of(row[0]) for row in more.rows if row]:
        raise Refused(say("The pieces of this wide table no longer have the same first column. Make it the same."))
    return replace(table, rows=[[*row, *rest[1:]] for row, rest in zip(table.rows, more.rows, strict=False)])
