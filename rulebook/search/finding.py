"""Searching the books as one person reads them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, product

from django.utils.translation import gettext as _

from rulebook.content import fold, one_line
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.search.hits import Hit
from rulebook.search.index import ensure_indexed
from rulebook.search.matching import RANKED, Matches, is_read
from rulebook.search.query import parts_of, wanted_for
from rulebook.search.vocabulary import vocabulary_of
from rulebook.search.words import WORD, plain, terms_in

QUERY_CHARACTERS = 200
SUGGESTIONS_TRIED = 8


@dataclass
class Results:
    hits: list[Hit] = field(default_factory=list)
    total: int = 0
    is_more: bool = False  # there are more than `total`, which were not counted
    for_other_roles: bool = False  # rules outside the chosen roles match too
    suggestion: str = ""


def search(readings: Sequence[Reading], typed: str, *, start: int = 0, count: int = 20) -> Results:
    """The hits from `start` on, best first. A draft among `readings` is passed over."""
    typed, readings = _checked(typed), [reading for reading in readings if reading.edition.is_published]
    numbered, parts = rules_numbered(readings, typed), parts_of(typed)
    for reading in readings if parts else ():
        ensure_indexed(reading.edition)
    found, for_other_roles = _matching(readings, parts, start + count)
    if not found and not for_other_roles and not numbered:  # perhaps the typing is not finished
        found, for_other_roles = _matching(readings, parts, start + count, unfinished=True)
        found = found or list(islice(_numbered_from(readings, typed), max(start + count, RANKED) + 1))
    hits = numbered + [hit for hit in found if not any(hit.entry is first.entry for first in numbered)]
    total = min(len(hits), max(start + count, RANKED))
    suggestion = "" if hits or for_other_roles else _suggestion(readings, typed)
    return Results(hits[start : start + count], total, len(hits) > total, for_other_roles, suggestion)


def rules_numbered(readings: Sequence[Reading], typed: str) -> list[Hit]:
    """The rules that "103", "rule 103" or "RB 103" names, whichever role they are for."""
    typed = _checked(typed)
    first, _space, rest = typed.partition(" ")
    hits = []
    for reading in readings:
        numbers = [typed, rest] if fold(first) in (fold(reading.book.code), "rule", "§", _("rule")) else [typed]
        entries = (reading.outline.find(n) or reading.outline.find(n.rstrip(".")) for n in numbers if n[:1] != "~")
        if reading.edition.is_published and (entry := next(filter(None, entries), None)) and reading.applies(entry):
            hits.append(Hit(reading, entry))
    return hits


def _checked(typed: str) -> str:
    if len(typed) > QUERY_CHARACTERS:
        raise Refused(_("A search can have up to %(most)d characters.") % {"most": QUERY_CHARACTERS})
    return one_line(typed)


def _matches(readings: Sequence[Reading], parts: list[list[str]], unfinished: bool = False) -> Iterator[Matches]:
    for reading in readings if parts else ():
        vocabulary, terms = vocabulary_of(reading.outline), terms_in(reading.book.language)
        yield Matches(reading, wanted_for(parts, vocabulary, terms, unfinished=unfinished))


def _matching(
    readings: Sequence[Reading], parts: list[list[str]], needed: int, unfinished: bool = False
) -> tuple[list[Hit], bool]:
    books = list(_matches(readings, parts, unfinished))
    scored = [(score, book, entry) for book in books for score, entry in book.ranked(parts)]
    scored.sort(key=lambda one: (-one[0], one[2].index))
    entries = chain((one[1:] for one in scored), ((book, entry) for book in books for entry in book.rest))
    hits = [Hit(book.reading, entry, book.wanted) for book, entry in islice(entries, max(needed, RANKED) + 2)]
    return hits, any(book.for_other_roles for book in books)


def _numbered_from(readings: Sequence[Reading], typed: str) -> Iterator[Hit]:
    for reading in readings if typed else ():
        for entry in vocabulary_of(reading.outline).numbered_from(typed):
            if reading.applies(entry) and is_read(reading, entry):
                yield Hit(reading, entry)


def _suggestion(readings: Sequence[Reading], typed: str) -> str:
    """Made from the words of the editions being searched, and offered only if it finds this person something."""
    pieces = re.split(f"({WORD.pattern})", typed)  # words at the odd places
    for reading in readings:
        vocabulary = vocabulary_of(reading.outline)
        choices = [
            (index % 2 and plain(piece) not in vocabulary.spellings and vocabulary.corrections(piece)) or [piece]
            for index, piece in enumerate(pieces)
        ]
        for guess in map("".join, islice(product(*choices), SUGGESTIONS_TRIED)):
            if guess != typed and any(next(book.rest, None) for book in _matches([reading], parts_of(guess))):
                return guess
    return ""
