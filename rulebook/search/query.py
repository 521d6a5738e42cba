"""Reads what was typed. Nothing in it is syntax but the quotation marks around a phrase."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rulebook.search.compounds import compounds_with
from rulebook.search.grammar import grammar_of
from rulebook.search.letters import STOPS, plain, words_in
from rulebook.search.phrases import Phrase
from rulebook.search.vocabulary import Vocabulary
from rulebook.search.words import terms_in

# Between Hebrew letters the same mark makes an abbreviation.
QUOTES = re.compile('[“”„«»「」『』]|(?<![א-ת])"|"(?![א-ת])')
POSSESSIVE = re.compile(r"(?<=\w)['’]s\b")
BETWEEN_WORDS = re.compile(rf"[\s'’{STOPS}]+")


@dataclass(frozen=True)
class Part:
    """Words that must stand together: a quoted phrase, something like km/h and 3.2.1, or just one."""

    typed: str
    words: tuple[str, ...]
    is_exact: bool = False  # in quotation marks: not part of a longer word


def parts_of(typed: str) -> list[Part]:
    parts, pieces = [], QUOTES.split(typed)
    for index, piece in enumerate(pieces):
        is_closed = bool(index % 2) and index < len(pieces) - 1
        for one in [piece] if index % 2 else BETWEEN_WORDS.split(POSSESSIVE.sub("", piece)):
            parts.append(Part(one.strip(), tuple(words_in(one)), is_closed))
    return [part for part in parts if part.words]


@dataclass(frozen=True)
class Dictionary:
    """Looks typed words up in one edition."""

    vocabulary: Vocabulary
    language: str

    def whole(self, part: Part) -> Phrase:
        return Phrase(tuple(self._terms(self._spellings(word)) for word in part.words))

    def within_words(self, part: Part, *, unfinished: bool = False) -> Phrase:
        """With `unfinished`, the last word may be only the beginning of one. A number is always whole."""
        *first, last = self.whole(part).places
        word, longer = plain(part.words[-1]), set[str]()
        if not part.is_exact and not first:
            longer.update(compounds_with(word, self.vocabulary, grammar_of(self.language)))
        if not part.is_exact and unfinished and not word.isdigit():
            longer.update(self.vocabulary.completions(word))
        return Phrase((*first, last | self._terms(one for key in longer for one in self.vocabulary.spellings[key])))

    def _spellings(self, word: str) -> list[str]:
        """Stemmers need the accents that people leave out, so they come from the book, or from the known endings."""
        if in_the_book := self.vocabulary.spellings.get(plain(word)):
            return in_the_book
        accented = grammar_of(self.language).accented_endings
        return [word, *(word.removesuffix(bare) + ending for bare, ending in accented if word.endswith(bare))]

    def _terms(self, words: Iterable[str]) -> frozenset[str]:
        return frozenset(terms_in(self.language).of_words(list(words)))
