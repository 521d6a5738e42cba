"""Turns text into the terms that the index holds: stems, without case or accents."""

import re
import unicodedata
from functools import lru_cache

import Stemmer

from rulebook.text.render import plain_text

WORD = re.compile(r"\d+|[^\W\d_]+")  # "40km/h" and "40 km/h" are the same three words
HIDING_MARKUP = re.compile(r"[<&]|\]\(")  # tags, entities and addresses have letters that nobody reads
ACCENTS = re.compile("[\u0300-\u036f]")
PLAIN_LETTERS = {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
LONGEST_TERM = 60
REMEMBERED_CHUNKS = 200_000


def plain(word: str) -> str:
    return ACCENTS.sub("", unicodedata.normalize("NFKD", word.casefold())).translate(str.maketrans(PLAIN_LETTERS))


def words_in(text: str) -> list[str]:
    return WORD.findall(unicodedata.normalize("NFKC", text).replace("İ", "i").lower())


def chunks_in(text: str) -> list[str]:
    """What stands between spaces. All other markup is punctuation, so most text need not be parsed."""
    return (plain_text(text) if HIDING_MARKUP.search(text) else text).split()


class Terms(dict[str, str]):
    """One language's terms for each chunk of text. A book repeats few chunks often, so each is worked out once."""

    def __init__(self, language: str) -> None:
        self._language = {"nb": "no", "nn": "no"}.get(language, language)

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
        return [(stem if stem.isascii() else plain(stem))[:LONGEST_TERM] for stem in stems]

    def of_text(self, text: str) -> str:
        return " ".join(filter(None, map(self.__getitem__, chunks_in(text))))


@lru_cache(maxsize=16)
def terms_in(language: str) -> Terms:
    return Terms(language.partition("-")[0])


def recipe(language: str) -> str:
    """Differs whenever the same text would give other terms, so that an index made the old way is made again."""
    return f"1 {Stemmer.version()} {language}"
