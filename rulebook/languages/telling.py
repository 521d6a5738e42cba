"""Which language a text is in, as far as its commonest words show."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from rulebook.languages.files import languages

WORD = re.compile(r"[^\W\d_]+")
LONGEST_SAMPLE = 2_000


def words_of(text: str) -> list[str]:
    return WORD.findall(text[:LONGEST_SAMPLE].lower())


def scores(words: Iterable[str]) -> Counter[str]:
    """How many of them are among each language's commonest."""
    speakers = _speakers()
    return Counter(code for word in words if word in speakers for code in speakers[word])


def likeliest(text: str) -> str:
    """Enough to settle what a word such as "of" or "der" means there. In a tie, or with no sign at all, English."""
    counts = scores(words_of(text))
    return min(
        counts, key=lambda code: (-counts[code], code != "en", "telltales" not in languages()[code], code), default="en"
    )


@cache
def _speakers() -> dict[str, list[str]]:
    speakers: dict[str, list[str]] = {}
    for code, file in languages().items():
        for word in {*file.get("common", ()), *file.get("telltales", ())}:
            speakers.setdefault(word.lower(), []).append(code)
    return speakers
