"""What a device needs in order to find what the server finds, having no stemmer of its own."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from rulebook.search.grammar import grammar_of
from rulebook.search.letters import plain, words_in
from rulebook.search.words import terms_in


def stems_of(language: str, chunks: Iterable[str]) -> dict[str, str]:
    words = sorted({word for chunk in set(chunks) for word in words_in(chunk)})
    return dict(zip(words, terms_in(language).of_words(words), strict=True))


def other_forms(language: str, stems: dict[str, str]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Forms that may be typed though the book lacks them: sets of endings, each with its bases and their stems."""
    by_endings = defaultdict(set)
    for word, stem in stems.items() if grammar_of(language).endings else ():
        root = next((word[:end] for end in range(len(word), 0, -1) if stem.startswith(plain(word[:end]))), "")
        for base, endings in _bases(language, root, stem) if root.isalpha() else ():
            by_endings[endings].add((base, stem))
    return sorted((endings, sorted(bases)) for endings, bases in by_endings.items())


def grammar_for_device(language: str) -> dict[str, Any]:
    grammar = grammar_of(language)
    return {"endings": sorted(grammar.plain_endings), "common": sorted(grammar.common), "compounds": grammar.compounds}


@lru_cache(maxsize=50_000)
def _bases(language: str, root: str, stem: str) -> list[tuple[str, str]]:
    """A root may lose or double its last letter ("moving", "stopping"). The stemmer says which endings each takes."""
    grammar, found = grammar_of(language), []
    endings = ("", *grammar.endings)
    for base in {root, root[:-1], root + root[-1], "".join(grammar.spelled.get(one, one) for one in root)}:
        stems = terms_in(language).of_words([base + ending for ending in endings])
        if taken := {plain(ending) for ending, its in zip(endings, stems, strict=True) if its == stem}:
            found.append((plain(base), ",".join(sorted(taken))))
    return found
