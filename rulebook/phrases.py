"""Finds any of thousands of names in a text, in one pass and without regard to case."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

Value = TypeVar("Value")
# A hyphen inside a word counts as a space; all other punctuation is a word of its own, so no name runs across it.
WORD = re.compile(r"\w+|(?<!\w)-|[^\w\s-]")
ALIKE = str.maketrans("–—’‘“”", "--''\"\"")


class Phrases(Generic[Value]):
    def __init__(self) -> None:
        self._values: dict[tuple[str, ...], list[Value]] = defaultdict(list)
        self._lengths: dict[str, set[int]] = defaultdict(set)  # by first word

    def add(self, phrase: str, value: Value) -> None:
        if key := tuple(word.casefold() for word in words_of(phrase)):
            self._values[key].append(value)
            self._lengths[key[0]].add(len(key))

    def find(
        self, text: str, accepts: Callable[[str, Value], bool] = lambda typed, value: True
    ) -> Iterator[tuple[int, int, list[Value]]]:
        """Start, end and values of each phrase, from left to right; of those that start together, the longest."""
        words = list(WORD.finditer(text.translate(ALIKE))) if self._values else []
        keys = [word[0].casefold() for word in words]
        free = 0
        for at, key in enumerate(keys):
            if at < free or key not in self._lengths:
                continue
            for length in sorted((n for n in self._lengths[key] if at + n <= len(keys)), reverse=True):
                start, end = words[at].start(), words[at + length - 1].end()
                candidates = self._values.get(tuple(keys[at : at + length]), ())
                if values := [value for value in candidates if accepts(text[start:end], value)]:
                    yield start, end, values
                    free = at + length
                    break


def words_of(text: str) -> list[str]:
    return WORD.findall(text.translate(ALIKE))


def unaccented(text: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )
