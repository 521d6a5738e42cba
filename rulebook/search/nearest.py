"""The rules that have most of the words, for when none has them all. static/js/offline/nearest.js does the same."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.search.grammar import grammar_of
from rulebook.search.hits import Hit
from rulebook.search.letters import SPACELESS, plain
from rulebook.search.matching import Matches
from rulebook.search.phrases import Phrase, rule_terms
from rulebook.search.query import Dictionary, Part, parts_of
from rulebook.search.vocabulary import vocabulary_of

NEAREST = 5
MOST_PIECES = 12
READ_CLOSELY = 50


def nearest_to(readings: Sequence[Reading], parts: Sequence[Part]) -> list[Hit]:
    pieces = list({piece.words: piece for part in parts for piece in _pieces(part)}.values())
    if len(pieces) < 2:
        return []
    ranked = [one for reading in readings for one in _nearest_in(reading, pieces)]
    return [hit for _, hit in sorted(ranked, key=lambda one: one[0])[:NEAREST]]


def _pieces(part: Part) -> Iterator[Part]:
    """A phrase comes apart at its spaces, and a script without spaces into pairs of signs. km/h stays whole."""
    for piece in parts_of(part.typed):
        if len(piece.words) > 2 and any(map(SPACELESS.match, piece.words)):
            yield from (Part("".join(pair), pair) for pair in pairwise(piece.words))
        else:
            yield Part(piece.typed, piece.words, part.is_exact)


def _nearest_in(reading: Reading, pieces: list[Part]) -> Iterator[tuple[tuple[int, ...], Hit]]:
    """Those with more of the telling words first; then with more of them side by side; then with the rarer ones."""
    language = reading.book.language
    dictionary, common = Dictionary(vocabulary_of(reading.outline), language), grammar_of(language).common
    phrases = [dictionary.within_words(piece) for piece in pieces]
    telling = [one for one, piece in zip(phrases, pieces, strict=True) if plain(" ".join(piece.words)) not in common]
    shared: dict[Entry, list[int]] = defaultdict(list)  # for each piece that it has, how many rules have that
    for phrase in telling[:MOST_PIECES]:
        holders = list(Matches(reading, [phrase]).rest)
        for entry in holders:
            shared[entry].append(len(holders))
    pairs = [Phrase.joining(pair) for pair in pairwise(phrases)]
    for entry in sorted(shared, key=lambda one: (-len(shared[one]), sum(shared[one]), one.index))[:READ_CLOSELY]:
        terms = rule_terms(entry.content.title, entry.content.text, language)
        together = [pair for pair in pairs if pair.is_in(terms)]
        lacking = [piece.typed for piece, phrase in zip(pieces, phrases, strict=True) if not phrase.is_in(terms)]
        hit = Hit(reading, entry, [*telling, *together], is_near=True, lacking=tuple(lacking))
        yield (-len(shared[entry]), -len(together), sum(shared[entry]), entry.index), hit
