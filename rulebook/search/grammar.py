"""What a language's file says about searching in it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from rulebook.languages.files import code_of, languages
from rulebook.search.letters import plain


@dataclass(frozen=True)
class Grammar:
    endings: tuple[str, ...]
    plain_endings: frozenset[str]
    accented_endings: tuple[tuple[str, str], ...]  # each without its accents, and with
    common: frozenset[str]  # words that say little, without their accents
    compounds: bool  # words are freely written together
    spelled: Mapping[str, str]  # "ü": "ue"


@lru_cache(maxsize=16)
def grammar_of(language: str) -> Grammar:
    known = languages().get(code_of(language), {})
    searching = known.get("search", {})
    endings = tuple(searching.get("endings", ()))
    return Grammar(
        endings,
        frozenset(map(plain, endings)),
        tuple((plain(ending), ending) for ending in endings if not ending.isascii()),
        frozenset(map(plain, known.get("common", ()))),
        searching.get("compounds") == "yes",
        searching.get("spelled", {}),
    )
