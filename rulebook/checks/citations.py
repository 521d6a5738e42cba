"""References that lead nowhere, or not where they did."""

import re
from collections.abc import Iterator

from rulebook.checks.findings import Finding, Grade
from rulebook.content import fold
from rulebook.languages.saying import say
from rulebook.languages.words import any_word
from rulebook.outline import Entry, Outline
from rulebook.text.cited_numbers import chapter_of, is_in_an_absent_chapter
from rulebook.text.number_index import index_of
from rulebook.text.references import Reference, references_by_rule

MOST_SLIPS = 3


def reference_findings(outline: Outline) -> Iterator[Finding]:
    titles = {fold(entry.content.title) for entry in outline}
    cited = {outline.by_id[rule_id]: references for rule_id, references in references_by_rule(outline).items()}
    cited = {entry: references for entry, references in cited.items() if not _is_history(entry.content.text)}
    beyond = _beyond_the_book(cited, outline)
    if beyond:
        chapters = sorted(set(map(chapter_of, beyond)), key=lambda chapter: (len(chapter), chapter))
        message = say(
            "The book cites chapters that it does not hold (%(chapters)s). That was not checked.",
            chapters=", ".join(chapters),
        )
        yield Finding("info", "other_chapters", next(iter(beyond.values())), message)
    for entry, references in cited.items():
        for reference in (reference for reference in references if reference not in beyond):
            typed, target = " ".join(reference.typed.split()), reference.target
            if reference.may_be_in:
                message = say(
                    "It cites %(typed)s, which is not in this book. It may be in the document that is named there.",
                    typed=typed,
                )
                yield Finding("warning", "missing_reference", entry, message, fold(typed))
            elif target is None and reference.by_number:
                message = say("It cites %(typed)s, which does not exist.", typed=typed)
                yield Finding("error", "missing_reference", entry, message, fold(typed))
            elif target is None:
                # If the book has no such chapter either, the procedure may well be in another volume.
                grade: Grade = "error" if fold(re.split(" [-–—] ", typed)[0]) in titles else "warning"
                message = say("It cites the procedure “%(typed)s”, which is not in this book.", typed=typed)
                yield Finding(grade, "missing_reference", entry, message, fold(" ".join(typed.split()[:5])))
            elif target.content.deleted:
                message = say("It cites %(typed)s, which is deleted.", typed=typed)
                yield Finding("error", "deleted_reference", entry, message, str(target.rule_id))
            elif reference.by_number and fold(typed) in {*map(fold, target.former_numbers)} - {fold(target.address)}:
                message = say("It cites %(typed)s, which is now %(name)s.", typed=typed, name=target.content.name)
                yield Finding("info", "former_number", entry, message, str(target.rule_id))


def _is_history(text: str) -> bool:
    """A table of past amendments rightly names rules that are long gone."""
    if not text.startswith("|"):
        return False
    head = text.partition("\n")[0]
    return all(re.search(rf"(?i)\b{any_word(f'citations.history_{part}')}\b", head) for part in ("date", "version"))


def _beyond_the_book(cited: dict[Entry, list[Reference]], outline: Outline) -> dict[Reference, Entry]:
    """Numbers in chapters that were not imported, and the first rule to cite each. A few may be mere slips."""
    found: dict[Reference, Entry] = {}
    for entry, references in cited.items():
        for reference in references:
            if not reference.target and is_in_an_absent_chapter(reference, outline):
                found.setdefault(reference, entry)
    return found if index_of(outline).is_an_excerpt or len({each.typed for each in found}) > MOST_SLIPS else {}


def diverted_references(old: Outline, new: Outline) -> Iterator[Finding]:
    """A citation stayed as it was, while its number passed to another rule or its procedure was renamed."""
    after = references_by_rule(new)
    for rule_id, references in references_by_rule(old).items():
        entry, current = new.by_id.get(rule_id), after.get(rule_id, [])
        cited = {reference.target.rule_id for reference in current if reference.target}
        numbers = {reference.typed for reference in current if reference.target}
        for reference in references:
            meant = new.by_id.get(reference.target.rule_id) if reference.target else None
            if entry is None or meant is None or meant.content.deleted or meant.rule_id in cited:
                continue
            by_name = meant.content.kind == "procedure" and not reference.by_number
            if not by_name and reference.typed in numbers and meant.content.number != reference.typed:
                message = say(
                    "It cites %(typed)s, which is now another rule. The rule that it cited before is now %(name)s.",
                    typed=reference.typed,
                    name=meant.content.name,
                )
                yield Finding("error", "diverted_reference", entry, message, str(meant.rule_id))
            elif by_name and entry.content.text == old.by_id[rule_id].content.text:
                message = say(
                    "It cites the procedure “%(typed)s”, which is now “%(title)s”.",
                    typed=reference.typed,
                    title=meant.content.title,
                )
                yield Finding("error", "diverted_reference", entry, message, str(meant.rule_id))
