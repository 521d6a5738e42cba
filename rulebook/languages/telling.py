"""Which language a text is in, as far as its commonest words show."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import chain

from rulebook.languages.files import languages

WORD = re.compile(r"[^\W\d_]+")
NOT_WORDS = re.compile(r"\]\([^\s)]*\)|https?://\S+|</?\w+>")
LONGEST_SAMPLE = 2_000


def words_of(text: str) -> list[str]:
    return WORD.findall(NOT_WORDS.sub(" ", text[:LONGEST_SAMPLE]).lower())


def scores(words: Iterable[str]) -> Counter[str]:
    """How many of them are among each language's commonest."""
    return Counter(chain.from_iterable(filter(None, map(_speakers().get, words))))


def likeliest(text: str) -> str:
    """Enough to settle what a word such as "of" or "der" means there. In a tie, or with no sign at all, English."""
    counts = scores(words_of(text))
    return min(
        counts, key=lambda code: (-counts[code], code != "en", "telltales" not in languages()[code], code), default="en"
    )


def is_another_language(words: list[str], code: str) -> bool:
    """Another's commonest words far outnumber its own, or its own are all but absent.

    English under another label is checked in full, and is usual in a translation that is under way.
    """
    counts = scores(words)
    if counts["en"] == _most(counts) and counts["en"] * 6 > len(words):
        return False
    own = counts.pop(code, 0)
    is_outnumbered = _most(counts) >= max(2 * own, 4)
    is_absent = len({word for word in words if len(word) > 2}) >= 10 and own * 12 < len(words)
    return "common" in languages()[code] and (is_outnumbered or is_absent)


def is_unread(words: list[str]) -> bool:
    """Whether a rule is in a language whose negations we lack. It takes letters or words that point to one."""
    counts, letters = scores(set(words)), "".join(words)
    read = max((counts.pop(code, 0) for code in _read_languages()), default=0)
    if _most(counts) >= max(2 * read, 3):
        return True
    strange = _strange_letter()
    in_strange_words = sum(len(word) for word in words if not word.isascii() and strange.search(word))
    return in_strange_words >= 8 and in_strange_words * 3 > len(letters) and read * 5 < len(words)


def _most(counts: Counter[str]) -> int:
    return max(counts.values(), default=0)


@cache
def _read_languages() -> list[str]:
    return [code for code, file in languages().items() if "negations" in file and "obligations" in file]


@cache
def _strange_letter() -> re.Pattern[str]:
    files = [languages()[code] for code in _read_languages()]
    return re.compile(f"[^a-z{''.join(re.escape(each.get('letters', '')) + each.get('script', '') for each in files)}]")


@cache
def _speakers() -> dict[str, list[str]]:
    speakers: dict[str, list[str]] = {}
    for code, file in languages().items():
        for word in {*file.get("common", ()), *file.get("telltales", ())}:
            speakers.setdefault(word.lower(), []).append(code)
    return speakers
