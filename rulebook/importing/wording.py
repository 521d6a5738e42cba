"""Small judgements about a line of a document."""

import re
from collections import Counter
from collections.abc import Container, Iterable
from functools import lru_cache

from rulebook.content import SYMBOLS, fold
from rulebook.importing.vocabulary import CAPTION, COMMON_WORDS, DELETED, DOER, MODALS, NOT_DOERS, UNITS

EMPHASIS = re.compile(r"(?<![\w\\*])(\*{1,3}|_{1,2})(?=[^\s*_])(.{1,600}?)(?<=[^\s\\])\1(?![\w*])")
ESCAPED = re.compile(r"\\([!-/:-@\[-`{-~])")
SYMBOL = re.compile(rf"\\?\[({'|'.join(SYMBOLS)})\\?\]\s+")
ROLE_SEPARATOR = re.compile(r"\s*[,;|\n]\s*|\s+/\s+|(?<=[a-zà-ÿ]{2})/(?=[A-Z])")
CONJUNCTION = re.compile(r" (?:and|or|&|e|et|og|und|oder) ")
LANGUAGES = {code: frozenset(words.split()) for code, words in COMMON_WORDS.items()}


def bare(markdown: str) -> str:
    """On one line, without emphasis or escapes."""
    text = " ".join(markdown.replace("\\\n", " ").split())
    if "*" in text or "_" in text:
        text = EMPHASIS.sub(r"\2", EMPHASIS.sub(r"\2", text))
    return ESCAPED.sub(r"\1", text)


def opening(markdown: str) -> str:
    return markdown.lstrip("*_~\\ \"'“‘„«([")


def starts_small(markdown: str) -> bool:
    return opening(markdown)[:1].islower() and not SYMBOL.match(markdown)


def starts_with_amount(markdown: str) -> bool:
    figure = re.match(r"\d[\d.,]* ?", markdown)
    return bool(figure and UNITS.match(markdown, figure.end()))


def ends_sentence(markdown: str) -> bool:
    return markdown.rstrip("*_~ \"'”’»)]").endswith((".", ":", ";", "!", "?"))


def is_bold(markdown: str) -> bool:
    return (
        markdown.startswith("**") and markdown.endswith("**") and "**" not in markdown.strip("*").replace("** **", "")
    )


def is_deleted(markdown: str) -> bool:
    return len(markdown) < 40 and fold(bare(markdown)).strip(".()[] ") in DELETED


def looks_like_title(markdown: str, most_words: int = 12) -> bool:
    if len(markdown) > 300 or markdown.endswith(".") or "](" in markdown or "~~" in markdown:
        return False
    text = bare(markdown)
    return (
        0 < len(text.split()) <= most_words * (2 if is_bold(markdown) else 1)
        and opening(text)[:1].isalpha()
        and not starts_small(text)
        and not (ends_sentence(text.rstrip("?")) or text.endswith(",") or CAPTION.match(text) or is_deleted(text))
    )


def is_article_title(markdown: str) -> bool:
    """Some drafters close it with a full stop."""
    return looks_like_title(markdown, 20) or (
        looks_like_title(markdown.removesuffix("."), 4) and not re.search(rf" (?:{MODALS}) ", markdown)
    )


@lru_cache(maxsize=1024)
def split_roles(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(bare, ROLE_SEPARATOR.split(cell))))


def split_joined(names: Iterable[str], known: Container[str]) -> tuple[str, ...]:
    """ "Driver and Guard" is two roles, and "Health and safety officer" one. `known` are folded names of roles."""
    split: list[str] = []
    for name in names:
        parts = CONJUNCTION.split(name)
        is_several = all(fold(part) in known or (part[:1].isupper() and names_a_doer(fold(part))) for part in parts)
        split += parts if is_several else [name]
    return tuple(split)


@lru_cache(maxsize=1024)
def names_a_doer(folded: str) -> bool:
    return bool(DOER.search(folded)) and re.split("[ -]", folded)[-1].removesuffix("s") not in NOT_DOERS


def language_of(text: str) -> str:
    """Empty unless one language clearly leads."""
    counts = Counter(re.findall(r"[^\W\d]+", text[:50_000].lower()))
    scores = sorted(((sum(counts[word] for word in words), code) for code, words in LANGUAGES.items()), reverse=True)
    score, code = scores[0]
    return code if score >= 1.25 * scores[1][0] and len(LANGUAGES[code] & counts.keys()) > 2 else ""
