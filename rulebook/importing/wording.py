"""Small judgements about a line of a document."""

import re
from collections import Counter
from collections.abc import Container, Iterable
from functools import lru_cache

from rulebook.content import SYMBOLS, fold
from rulebook.importing.vocabulary import (
    CAPTION,
    CITING,
    DELETED,
    MODALS,
    UNFINISHED,
    UNITS,
    any_of,
    words,
)
from rulebook.languages.files import languages

EMPHASIS = re.compile(r"(?<![\w\\*])(\*{1,3}|_{1,2})(?=[^\s*_])(.{1,600}?)(?<=[^\s\\])\1(?![\w*])")
ESCAPED = re.compile(r"\\([!-/:-@\[-`{-~])")
SYMBOL = re.compile(rf"\\?\[({'|'.join(SYMBOLS)})\\?\]\s+")
ROLE_SEPARATOR = re.compile(r"\s*[,;|\n]\s*|\s+/\s+|(?<=[a-zà-ÿ]{2})/(?=[A-Z])")
CONJUNCTION = re.compile(rf" (?:&|{any_of(words('conjunctions'))}) ")
LANGUAGES = {code: frozenset(language.get("common", ())) for code, language in languages().items()}
OBLIGES = re.compile(rf" (?:{MODALS})\b")
ABBREVIATED = re.compile(rf"\b(?:{any_of(words('abbreviations'))})\.\Z", re.IGNORECASE)
PERSON = re.compile("(?:" + any_of(words("people")).replace(r"\-", r"\w*") + ")(?:s|en|e)?")
DOER = re.compile(rf"\w{{2,}}(?:{any_of(words('doer_endings'))})s?")
NOT_DOERS, MAYBE_PEOPLE = words("not_doers"), words("maybe_people")
LEADING_PEOPLE = {
    word for language in languages().values() if language.get("noun_first") for word in language.get("people", ())
}
SHORT_WORD = re.compile(r"(?<=[^\W\d] )[^\W\d_]{1,3}(?= [^\W\d])")  # between two others, unlike a unit
SENTENCE_ENDS = (".", ":", ";", "!", "?", "。", "：", "；", "！", "？")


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
    return markdown.rstrip("*_~ \"'”’»)]").endswith(SENTENCE_ENDS)


def expects_number(line: str) -> bool:
    """As "…as described in" and "…see rule" do."""
    last = line.rsplit(" ", 1)[-1]
    return last in UNFINISHED or last in CITING or bool(ABBREVIATED.search(line[-10:]))


def leads_into_number(line: str) -> bool:
    """As "…described in" and "…see rule" do, but not the title "Quarry rules" or an item that ends in "and"."""
    if " " not in line or line.endswith((" or", " and")) or not expects_number(line):
        return False
    return line.rsplit(" ", 1)[-1] in UNFINISHED or not looks_like_title(line, 6)


def is_unfinished(markdown: str) -> bool:
    """Prose that stops in mid-sentence."""
    if ends_sentence(markdown) or markdown.count(" ") < 4 or "](image:" in markdown[-80:]:
        return False
    return expects_number(markdown) or not looks_like_title(markdown)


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
        and not (
            ends_sentence(text.rstrip("?")) or text.endswith((",", "-", "—")) or CAPTION.match(text) or is_deleted(text)
        )
    )


def is_article_title(markdown: str) -> bool:
    """Some drafters close it with a full stop."""
    return looks_like_title(markdown, 20) or (
        looks_like_title(bare(markdown[:400]).removesuffix("."), 4) and not OBLIGES.search(markdown)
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
def names_a_person(folded: str) -> bool:
    return any(PERSON.fullmatch(word) for word in _head_words(folded))


@lru_cache(maxsize=1024)
def names_a_doer(folded: str) -> bool:
    """By its form, which things have too."""
    return names_a_person(folded) or any(
        word in MAYBE_PEOPLE or (DOER.fullmatch(word) and word.removesuffix("s") not in NOT_DOERS)
        for word in _head_words(folded)
    )


def _head_words(folded: str) -> list[str]:
    """The word that says what a name stands for: "driver" in "train driver", but not in "driver training"."""
    parts = re.split("[ -]", folded)
    end = next((index for index, word in enumerate(parts) if index and word in UNFINISHED), len(parts))
    return [parts[end - 1], *(parts[:1] if parts[0] in LEADING_PEOPLE else ())]


def language_of(text: str) -> str:
    """Empty unless one language clearly leads."""
    small = text[:50_000].lower()
    if not small.isascii() and (by_script := _language_by_script(small)):
        return by_script
    counts = Counter(re.findall(r"[^\W\d]+", small))

    def score(common: frozenset[str]) -> int:
        return sum(counts[word] for word in common)

    (code, first), (_, second), *_ = sorted(LANGUAGES.items(), key=lambda pair: -score(pair[1]))
    are_alike = len(first & second) * 2 > len(first)  # Danish and Norwegian
    leads = score(first) >= 1.25 * score(second) or (are_alike and score(first - second) >= 2 * score(second - first))
    return code if leads and len(first & counts.keys()) > 2 and not is_not_in(text, code) else ""


def is_not_in(text: str, code: str) -> bool:
    """Most short words of a text are among its language's commonest. A related language shares only some of them."""
    short = Counter(word for word in SHORT_WORD.findall(text[:50_000]) if word == word.lower())
    known = {*LANGUAGES.get(code, ()), *languages().get(code, {}).get("telltales", ())}
    if not LANGUAGES.get(code) or len(short) < 10:
        return False
    commonest = [word for word, _ in short.most_common(10)]
    return sum(short[word] for word in known) < 0.4 * short.total() or len(known.intersection(commonest)) < 4


def _language_by_script(text: str) -> str:
    """Japanese uses Chinese letters too, so the smaller script tells."""
    letters = sum(map(str.isalpha, text))
    scripts = {code: language["script"] for code, language in languages().items() if "script" in language}
    counts = {code: len(re.findall(f"[{script}]", text)) for code, script in scripts.items()}
    used = [code for code, count in counts.items() if count * 10 > letters]
    return min(used, key=lambda code: ord(scripts[code][-1]) - ord(scripts[code][0]), default="")
