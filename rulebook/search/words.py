"""Turns text into the terms that the index holds: stems, without case or accents."""

import re
from functools import lru_cache

import Stemmer

from rulebook.languages.files import code_of
from rulebook.search.letters import plain, words_in
from rulebook.search.lines import as_one_line

__all__ = ["Terms", "chunks_in", "plain", "recipe", "terms_in", "words_in"]

# Tags, entities and addresses have letters that nobody reads, and **main**line is one word.
HIDING_MARKUP = re.compile(r"[<&\]*_~`\\](?:(?<=[<&])|(?<=\])\(|(?<=[^\s*_~`\\][*_~`\\])[*_~`\\]*[^\s*_~`\\.,:;])")
LONGEST_TERM = 60
REMEMBERED_CHUNKS = 200_000


def chunks_in(text: str) -> list[str]:
    """What stands between spaces. All other markup is punctuation, so most text need not be parsed."""
    return (as_one_line(text) if HIDING_MARKUP.search(text) else text).split()


class Terms(dict[str, str]):
    """One language's terms for each chunk of text. A book repeats few chunks often, so each is worked out once."""

    def __init__(self, language: str) -> None:
        self._language = language

    def __missing__(self, chunk: str) -> str:
        if len(self) > REMEMBERED_CHUNKS:
            self.clear()
        terms = self[chunk] = " ".join(self.of_words(words_in(chunk)))
        return terms

    def of_words(self, words: list[str]) -> list[str]:
        try:
            stems = Stemmer.Stemmer(self._language, 0).stemWords(words)  # a stemmer cannot be shared by threads
        except KeyError:  # a language without one is searched by whole words
            stems = words
        stems = [stem or word for stem, word in zip(stems, words, strict=True)]
        return [(stem if stem.isascii() else plain(stem))[:LONGEST_TERM] for stem in stems]

    def of_text(self, text: str) -> str:
        return self._of_chunks(chunks_in(text))

    def of_line(self, line: str) -> str:
        """For a title, or other words without markup."""
        return self._of_chunks(line.split())

    def _of_chunks(self, chunks: list[str]) -> str:
        return " ".join(filter(None, map(self.__getitem__, chunks)))


@lru_cache(maxsize=16)
def terms_in(language: str) -> Terms:
    return Terms(code_of(language))


def recipe(language: str) -> str:
    """Differs whenever the same text would give other terms, so that an index made the old way is made again."""
    return f"2 {Stemmer.version()} {language}"
