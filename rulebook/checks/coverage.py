"""Which checks could not run, for want of the words of a book's language. Silence would read as the all-clear."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from rulebook.branches.flow import procedures_in
from rulebook.checks.findings import Finding
from rulebook.languages.files import code_of, known_of, languages
from rulebook.languages.saying import later, say
from rulebook.languages.telling import scores, words_of
from rulebook.outline import Entry, Outline
from rulebook.redline.watched import NEEDS

NOT_CHECKED = "not_checked"
JUMPS = later("jumps between steps")
# Translators: each is an item in a list of checks that could not run.
CHECKS = {
    later("citations of rules"): ("citations.rule", "citations.see"),
    later("changed negations"): NEEDS["negation"],
    later("changed obligations"): NEEDS["obligation"],
    later("changed units and number words"): NEEDS["quantity"],
    JUMPS: ("branches",),
}
SAMPLE = 200  # rules, of the book and again of those that the edition changes
NOT_WORDS = re.compile(r"\]\([^\s)]*\)|https?://\S+|</?\w+>")


def checks_lacking(language: str) -> list[str]:
    """Their names, for `say`."""
    return [name for name, paths in CHECKS.items() if not all(known_of(language, path) for path in paths)]


def unchecked(outline: Outline, language: str, edition_id: int | None = None) -> Iterator[Finding]:
    live = [entry for entry in outline if not entry.content.deleted]
    if not live:
        return
    if lacking := _named(checks_lacking(language), outline):
        message = say(
            "Lineside lacks the words of the book's language (%(language)s), so it could not check: %(checks)s. "
            "Read for these yourself.",
            language=language,
            checks=lacking,
        )
        yield Finding("warning", NOT_CHECKED, live[0], message, "book")
        return
    sample = {entry: _words(entry) for entry in _sampled(live)}
    if _is_another_language([word for words in sample.values() for word in words], code_of(language)):
        message = say(
            "The book's language is set to “%(language)s”, but its text seems to be in another, so these may not "
            "have been checked: %(checks)s. Correct the book's language.",
            language=language,
            checks=_named(list(CHECKS), outline),
        )
        yield Finding("warning", NOT_CHECKED, live[0], message, "label")
        return
    sample |= {entry: _words(entry) for entry in _sampled([each for each in live if each.edition_id == edition_id])}
    if unread := [entry for entry, words in sample.items() if _is_unread(words)]:
        message = say(
            "Some rules, such as %(rule)s, seem to be in a language whose words Lineside lacks. "
            "In those it could not check: %(checks)s.",
            rule=unread[0].content.name,
            checks=_named(list(CHECKS), outline),
        )
        yield Finding("warning", NOT_CHECKED, unread[0], message, "rules")


def _named(checks: list[str], outline: Outline) -> str:
    return ", ".join(say(name) for name in checks if name != JUMPS or procedures_in(outline))


def _sampled(entries: Sequence[Entry]) -> Sequence[Entry]:
    return entries[:: len(entries) // SAMPLE + 1]


def _words(entry: Entry) -> list[str]:
    return words_of(NOT_WORDS.sub(" ", f"{entry.content.title} {entry.content.text}"))


def _is_another_language(words: list[str], code: str) -> bool:
    """Another's commonest words far outnumber its own, or its own are all but absent.

    English under another label is checked in full, and is usual in a translation that is under way.
    """
    counts = scores(words)
    if counts["en"] == _most(counts) and counts["en"] * 6 > len(words):
        return False
    own = counts.pop(code, 0)
    is_outnumbered = _most(counts) >= max(2 * own, 4)
    is_absent = len({word for word in words if len(word) > 2}) >= 10 and own * 20 < len(words)
    return "common" in languages()[code] and (is_outnumbered or is_absent)


def _is_unread(words: list[str]) -> bool:
    """One rule is too short for the lack of a word to tell, so it takes letters or words that point elsewhere."""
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
