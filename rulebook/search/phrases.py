"""Terms that must stand next to each other, and how to find them among a rule's."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, product
from math import prod
from typing import NamedTuple

from rulebook.search.engines import Wanted
from rulebook.search.words import terms_in

FEW = 16  # so many spellings are quicker to look for one by one
MOST_ASKED_OF_THE_INDEX = 200  # a place with more terms is met so often that reading the rules is quicker


class RuleTerms(NamedTuple):
    """Each term has a space of its own on either side, so that `str.count` counts terms."""

    title: str
    text: str
    length: int


@lru_cache(maxsize=8192)
def rule_terms(title: str, text: str, language: str) -> RuleTerms:
    terms = terms_in(language)
    of_title, of_text = terms.of_line(title), terms.of_text(text)
    return RuleTerms(f" {of_title.replace(' ', '  ')} ", f" {of_text.replace(' ', '  ')} ", len(of_text))


class Phrase:
    def __init__(self, places: tuple[frozenset[str], ...]) -> None:
        self.places = places  # for each word, the terms that may stand there
        spellings = product(*places) if prod(map(len, places)) <= FEW else ()
        self.spelled = [f" {'  '.join(terms)} " for terms in spellings]

    @classmethod
    def joining(cls, phrases: Sequence["Phrase"]) -> "Phrase":
        return cls(tuple(place for phrase in phrases for place in phrase.places))

    def times_in(self, padded: str) -> int:
        if self.spelled:
            return sum(map(padded.count, self.spelled))
        return sum(1 for _ in self.starts_in(padded.split()))

    def is_in(self, terms: RuleTerms) -> bool:
        return bool(self.times_in(terms.text) or self.times_in(terms.title))

    def starts_in(self, terms: Sequence[str]) -> Iterator[int]:
        first, length, free = self.places[0], len(self.places), 0
        for at in [at for at, term in enumerate(terms) if term in first]:
            found = terms[at : at + length]
            if at >= free and len(found) == length and all(map(frozenset.__contains__, self.places, found)):
                free = at + length
                yield at

    @property
    def is_known_to_the_index(self) -> bool:
        """Otherwise what the index proposes has to be read."""
        return len(self.places) == 1 and len(self.places[0]) <= MOST_ASKED_OF_THE_INDEX


def for_the_index(phrases: Sequence[Phrase]) -> Wanted:
    """A phrase is broken where several terms may stand."""
    groups: list[list[tuple[str, ...]]] = []
    for phrase in phrases:
        for is_one, places in groupby(phrase.places, lambda place: len(place) == 1):
            if is_one:
                groups.append([tuple(term for place in places for term in place)])
            else:
                groups += [[(term,) for term in place] for place in places if len(place) <= MOST_ASKED_OF_THE_INDEX]
    return groups
