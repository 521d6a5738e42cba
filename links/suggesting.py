"""Clauses of other books that share a rule's rarer words. A person decides whether the rule meets any."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from math import log, sqrt

from links.books import edition_for
from links.clauses import clauses_in
from rulebook.content import Content
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.outline import Entry, Outline
from rulebook.search.words import terms_in

FEWEST_SHARED = 2
SHORTEST_STEM = 4  # shorter ones are mostly "the" and "of"


def suggestions(content: Content, sources: Iterable[Shelf], count: int = 5) -> list[tuple[Shelf, Entry]]:
    scored = []
    for shelf in sources:
        if not (edition := edition_for(shelf)):
            continue
        outline, language = outline_of(edition), shelf.book.language
        holders, sizes = _index(outline, language)
        scores: dict[Entry, float] = defaultdict(float)
        shared: Counter[Entry] = Counter()
        for term in sorted(_terms(content, language) & holders.keys()):
            shared.update(holders[term])
            for entry in holders[term]:
                scores[entry] += log(1 + len(sizes) / len(holders[term]))
        scored += [(score / sqrt(sizes[e]), shelf, e) for e, score in scores.items() if shared[e] >= FEWEST_SHARED]
    return [(shelf, entry) for _, shelf, entry in sorted(scored, key=lambda each: -each[0])[:count]]


def _terms(content: Content, language: str) -> set[str]:
    terms = terms_in(language).of_text(f"{content.title}\n\n{content.text}").split()
    return {term for term in terms if len(term) >= SHORTEST_STEM}


@lru_cache(maxsize=12)
def _index(outline: Outline, language: str) -> tuple[dict[str, list[Entry]], dict[Entry, int]]:
    holders, sizes = defaultdict(list), {}
    for entry in dict.fromkeys(clauses_in(outline).values()):
        if not entry.content.deleted:
            terms = _terms(entry.content, language)
            sizes[entry] = len(terms) + 10  # or the shortest clause would always win
            for term in terms:
                holders[term].append(entry)
    return dict(holders), sizes
