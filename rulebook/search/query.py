"""Reads what was typed. Nothing in it is syntax but the quotation marks around a phrase."""

import re
from itertools import islice, product

from rulebook.search.engines import Phrase, Wanted
from rulebook.search.vocabulary import Vocabulary
from rulebook.search.words import Terms, words_in

QUOTES = re.compile('["“”„«»]')
POSSESSIVE = re.compile(r"(?<=\w)['’]s\b")
BETWEEN_WORDS = re.compile(r"[\s'’]+")
SPELLINGS_OF_A_PHRASE = 16


def parts_of(typed: str) -> list[list[str]]:
    """Each part is words that must stand together: a quoted phrase, or something like km/h and 3.2.1."""
    parts = []
    for index, piece in enumerate(QUOTES.split(typed)):
        parts += [piece] if index % 2 else BETWEEN_WORDS.split(POSSESSIVE.sub("", piece))
    return [words for part in parts if (words := words_in(part))]


def wanted_for(parts: list[list[str]], vocabulary: Vocabulary, terms: Terms, *, unfinished: bool = False) -> Wanted:
    """With `unfinished`, the last word is only the beginning of one."""
    spellings = [[vocabulary.spellings_of(word) for word in part] for part in parts]
    if unfinished:
        spellings[-1][-1] = vocabulary.completions(parts[-1][-1]) or spellings[-1][-1]
    return [_phrases([terms.of_words(words) for words in part]) for part in spellings]


def as_one_phrase(wanted: Wanted) -> Phrase:
    return tuple(term for group in wanted for term in group[0])


def _phrases(choices: list[list[str]]) -> list[Phrase]:
    return list(islice(product(*map(dict.fromkeys, choices)), SPELLINGS_OF_A_PHRASE))
