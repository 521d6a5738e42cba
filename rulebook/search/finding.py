"""Searching the books as one person reads them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise, product

from django.utils.translation import gettext as _

from rulebook.content import fold, one_line
from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.search.hits import Hit
from rulebook.search.index import ensure_indexed
from rulebook.search.letters import spans_in, visible
from rulebook.search.matching import RANKED, Matches, is_read
from rulebook.search.nearest import nearest_to
from rulebook.search.phrases import Phrase
from rulebook.search.query import Dictionary, Part, parts_of
from rulebook.search.vocabulary import vocabulary_of

QUERY_CHARACTERS = 200
SUGGESTIONS_TRIED = 8
Found = tuple[Reading, Entry, Sequence[Phrase]]  # made into a Hit only if it is shown


@dataclass
class Results:
    hits: list[Hit] = field(default_factory=list)
    total: int = 0
    is_more: bool = False  # there are more than `total`, which were not counted
    for_other_roles: bool = False  # rules outside the chosen roles match too
    suggestion: str = ""
    nearest: list[Hit] = field(default_factory=list)  # only where there is no hit, and never counted


def search(readings: Sequence[Reading], typed: str, *, start: int = 0, count: int = 20) -> Results:
    """The hits from `start` on, best first. A draft among `readings` is passed over."""
    typed, readings = _checked(typed), [reading for reading in readings if reading.edition.is_published]
    numbered, parts, needed = rules_numbered(readings, typed), parts_of(typed), max(start + count, RANKED)
    for reading in readings if parts else ():
        ensure_indexed(reading.edition)
    found, for_other_roles = _matching(readings if parts else [], parts, needed + 2, may_go_on=not numbered)
    if not found and not numbered:
        found = list(islice(_numbered_from(readings, typed), needed + 1))
    if numbered:
        named = [hit.entry for hit in numbered]
        found = [(hit.reading, hit.entry, ()) for hit in numbered] + [one for one in found if one[1] not in named]
    hits = [Hit(*one) for one in found[start : start + count]]
    results = Results(hits, min(len(found), needed), len(found) > needed, for_other_roles)
    if not found:
        results.suggestion = "" if for_other_roles else _suggestion(readings, typed)
        results.nearest = nearest_to(readings, parts)
    return results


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
    return one_line(visible(typed))


def _dictionary(reading: Reading) -> Dictionary:
    return Dictionary(vocabulary_of(reading.outline), reading.book.language)


def _whole_words(reading: Reading, parts: list[Part]) -> Matches:
    return Matches(reading, [_dictionary(reading).whole(part) for part in parts])


def _matching(readings: Sequence[Reading], parts: list[Part], needed: int, may_go_on: bool) -> tuple[list[Found], bool]:
    """All rules with the whole words stand before any that has one only inside a longer word."""
    books = [_whole_words(reading, parts) for reading in readings]
    found = list(islice(_best_first(books, parts), needed))
    unfinished = parts[-1] if may_go_on and parts and not found else None  # perhaps the typing is not finished
    widest, wider = {}, []
    for book in books:
        dictionary = _dictionary(book.reading)
        phrases = widest[id(book.reading)] = [dictionary.within_words(p, unfinished=p is unfinished) for p in parts]
        if len(found) < needed and [one.places for one in phrases] != [one.places for one in book.phrases]:
            wider.append(Matches(book.reading, phrases, book.seen))
    found += islice(_best_first(wider, parts), needed - len(found))
    hits: list[Found] = [(reading, entry, widest[id(reading)]) for reading, entry in found]
    return hits, any(book.for_other_roles for book in books + wider)


def _best_first(books: list[Matches], parts: list[Part]) -> Iterator[tuple[Reading, Entry]]:
    scored = [(score, book.reading, entry) for book in books for score, entry in book.ranked(parts)]
    scored.sort(key=lambda one: (-one[0], one[2].index))
    return chain((one[1:] for one in scored), ((book.reading, entry) for book in books for entry in book.rest))


def _numbered_from(readings: Sequence[Reading], typed: str) -> Iterator[Found]:
    for reading in readings if typed else ():
        for entry in vocabulary_of(reading.outline).numbered_from(typed):
            if reading.applies(entry) and is_read(reading, entry):
                yield reading, entry, ()


def _suggestion(readings: Sequence[Reading], typed: str) -> str:
    """Made from the words of the editions being searched, and offered only if it finds this person something."""
    edges = [0, *chain.from_iterable(spans_in(typed)), len(typed)]
    pieces = [typed[first:last] for first, last in pairwise(edges)]  # words at the odd places
    if "".join(pieces) != typed:  # a sign such as ½ holds several words
        return ""
    for reading in readings:
        vocabulary = vocabulary_of(reading.outline)
        choices = [(index % 2 and vocabulary.corrections(piece)) or [piece] for index, piece in enumerate(pieces)]
        for guess in map("".join, islice(product(*choices), SUGGESTIONS_TRIED)):
            if guess != typed and next(_whole_words(reading, parts_of(guess)).rest, None):
                return guess
    return ""
