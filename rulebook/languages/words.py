"""The languages' lists as patterns. A text is read by all of them together, as books quote other languages."""

import re
from collections.abc import Iterable, Iterator, Set
from functools import cache, cached_property
from typing import Any

from rulebook.languages.files import in_any_language, known_of, languages

NEVER = "(?!)"
SYNTAX = re.compile(r"\(([^()]+)\)|.", re.DOTALL)
SIGNS = {"*": r"\w*", " ": r"\s+", "'": "['’]", "’": "['’]"}


def pattern_of_phrase(phrase: str) -> str:
    """rule(s) has an ending that may be left out, regol(a|e) has one of two, and * stands for any letters."""

    def piece(found: re.Match[str]) -> str:
        if not found[1]:
            return SIGNS.get(found[0]) or re.escape(found[0])
        return f"(?:{'|'.join(map(pattern_of_phrase, found[1].split('|')))})" + "?" * ("|" not in found[1])

    return SYNTAX.sub(piece, phrase)


def one_of(phrases: Iterable[str]) -> str:
    """A group in which the longest comes first."""
    longest_first = sorted(set(phrases), key=lambda phrase: (-len(phrase), phrase))
    return f"(?:{'|'.join(map(pattern_of_phrase, longest_first))})" if longest_first else NEVER


def words_at(code: str, path: str, home: tuple[str, ...]) -> Iterator[str]:
    """Those of one language. Its false friends count only where it is among the text's own languages, `home`."""
    value = known_of(code, path) or ()
    words = (word for each in value.values() for word in each) if isinstance(value, dict) else value
    foreign = () if code in home or not value else languages()[code].get("false_friends", ())
    return (word for word in words if word not in foreign)


@cache
def any_word(*paths: str, home: tuple[str, ...] = ()) -> str:
    """A group for whatever any language has at those paths, such as "citations.see"."""
    return one_of(word for code in languages() for path in paths for word in words_at(code, path, home))


class WordSet(Set[str]):
    """One key's words in all languages, in small letters. It can be a constant: no file is read until it is used."""

    def __init__(self, key: str, part: str = "", also: Iterable[str] = ()) -> None:
        self._path, self._also = (key, part), also

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(word.casefold() for word in (*self._also, *in_any_language(*self._path)))

    @classmethod
    def _from_iterable(cls, words: Iterable[Any]) -> frozenset[Any]:
        return frozenset(words)

    def __contains__(self, word: object) -> bool:
        return word in self._words

    def __iter__(self) -> Iterator[str]:
        return iter(self._words)

    def __len__(self) -> int:
        return len(self._words)
