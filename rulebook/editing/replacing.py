"""Replacing a term through a whole book, one ticked occurrence at a time."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import one_line
from rulebook.editing.drafts import lock_draft
from rulebook.editing.versions import Edit, write_versions
from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.refusals import Refused

ADDRESS = r"\]\([^)\s]*\)"  # of a link or picture: not words that anyone reads
CONTEXT = 70


@dataclass(frozen=True)
class Occurrence:
    entry: Entry
    part: str  # "title" or "text"
    start: int
    end: int
    replacement: str

    @property
    def key(self) -> str:
        return f"{self.entry.rule_id}:{self.part}:{self.start}"

    @property
    def in_context(self) -> tuple[str, str, str]:
        text = getattr(self.entry.content, self.part)
        before, after = text[: self.start], text[self.end :]
        return (
            before if len(before) <= CONTEXT else "…" + before[-CONTEXT:].split(" ", 1)[-1],
            text[self.start : self.end],
            after if len(after) <= CONTEXT else after[:CONTEXT].rsplit(" ", 1)[0] + "…",
        )


def find_occurrences(draft: Edition, term: str, replacement: str) -> list[Occurrence]:
    """Whole words, in any letter case. A replacement typed in lower case takes the capital of what it replaces."""
    term, replacement = one_line(term), one_line(replacement)
    if not term:
        raise Refused("Write the term to replace.")
    words = r"(?:[^\S\n]+\n?|\n)[^\S\n]*".join(map(re.escape, term.split()))
    # A figure is whole only with its decimals: 40 is not in 140, 40.5 or 1.40.
    pattern = re.compile(rf"{ADDRESS}|(?<!\w)(?<!\d[.,](?=\d))({words})(?!\w)(?!(?<=\d)[.,]\d)", re.IGNORECASE)
    return [
        Occurrence(entry, part, *found.span(), cased)
        for entry in outline_of(draft)
        if not entry.content.deleted
        for part in ("title", "text")
        for found in pattern.finditer(getattr(entry.content, part))
        if found[1] and (cased := _cased_like(found[1], term, replacement)) != found[1]
    ]


@transaction.atomic
def replace_term(
    draft: Edition, term: str, replacement: str, ticked: Collection[str], *, by: Actor, seen_stamp: str
) -> int:
    """Returns how many occurrences were replaced."""
    require(by, "rulebook.write_edition")
    lock_draft(draft)
    if draft.stamp != seen_stamp:
        raise Refused("The draft changed after this preview was made. Look through the occurrences again.")
    by_entry: dict[Entry, list[Occurrence]] = defaultdict(list)
    for occurrence in find_occurrences(draft, term, replacement):
        if occurrence.key in ticked:
            by_entry[occurrence.entry].append(occurrence)
    edits = []
    for entry, occurrences in by_entry.items():
        parts = {"title": entry.content.title, "text": entry.content.text}
        for o in reversed(occurrences):
            parts[o.part] = parts[o.part][: o.start] + o.replacement + parts[o.part][o.end :]
        content = replace(entry.content, title=parts["title"], text=parts["text"])
        edits.append(Edit(entry.rule_id, content, entry.parent_id, entry.position))
    write_versions(draft, edits, by=by, reason=f"Replaced “{term}” with “{replacement}”.")
    return sum(map(len, by_entry.values()))


def _cased_like(found: str, term: str, replacement: str) -> str:
    if found.isupper() and not term.isupper() and len(found) > 1:
        return replacement.upper()
    if found[0].isupper() and not term[0].isupper():
        return replacement[:1].upper() + replacement[1:]
    return replacement
