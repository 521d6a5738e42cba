"""Which checks could not run, for want of the words of a book's language. Silence would read as the all-clear."""

from collections.abc import Iterator, Sequence

from rulebook.branches.flow import procedures_in
from rulebook.checks.findings import Finding
from rulebook.languages.files import code_of, known_of
from rulebook.languages.saying import later, say
from rulebook.languages.telling import is_another_language, is_unread, words_of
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
    if is_another_language([word for words in sample.values() for word in words], code_of(language)):
        message = say(
            "The book's language is set to “%(language)s”, but its text seems to be in another, so these may not "
            "have been checked: %(checks)s. Correct the book's language.",
            language=language,
            checks=_named(list(CHECKS), outline),
        )
        yield Finding("warning", NOT_CHECKED, live[0], message, "label")
        return
    sample |= {entry: _words(entry) for entry in _sampled([each for each in live if each.edition_id == edition_id])}
    if unread := [entry for entry, words in sample.items() if is_unread(words)]:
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
    return words_of(f"{entry.content.title} {entry.content.text}")
