"""Replacing a term through a whole book, one ticked occurrence at a time."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import pairwise

from django.db import transaction
from rapidfuzz.distance import Postfix, Prefix

from rulebook.access import Actor, require
from rulebook.content import Content, one_line
from rulebook.editing.as_seen import EDGE, Swap, as_seen, as_seen_unstruck, inline_as_seen, swapped
from rulebook.editing.drafts import lock_draft
from rulebook.editing.versions import Edit, write_versions
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.refusals import Refused
from rulebook.text.quantities import unit_pattern

CONTEXT = 70
ALIKE = str.maketrans("’‘“”‐‑–−", "''\"\"----")
# Not raised figures, which are mostly footnotes; nor the scripts that put no space between words.
LETTER = r"[^\W⁰¹²³⁴⁵⁶⁷⁸⁹\u0e00-\u0e7f\u3040-\u9fff]"
PIECE = re.compile(r"\d+|[^\W\d]+|.")
SPACE = r"[^\S\n]"


@dataclass(frozen=True)
class Occurrence:
    entry: Entry
    part: str  # "title" or "text"
    start: int  # in `seen`
    end: int
    replacement: str
    seen: str = ""  # the whole part, as a reader sees it

    @property
    def key(self) -> str:
        return f"{self.entry.rule_id}:{self.part}:{self.start}"

    @property
    def in_context(self) -> tuple[str, str, str]:
        before, after = (words.replace(EDGE, " · ") for words in (self.seen[: self.start], self.seen[self.end :]))
        before = before.removeprefix(" · ")
        return (
            before if len(before) <= CONTEXT else "…" + before[-CONTEXT:].split(" ", 1)[-1],
            self.seen[self.start : self.end],
            after if len(after) <= CONTEXT else after[:CONTEXT].rsplit(" ", 1)[0] + "…",
        )


def find_occurrences(draft: Edition, term: str, replacement: str) -> list[Occurrence]:
    """Whole words as a reader sees them, in any letter case and however they are set or spaced.

    A replacement typed in lower case takes the capital of what it replaces.
    """
    term, replacement = inline_as_seen(one_line(term)).strip(), one_line(replacement)
    if not term:
        raise Refused(say("Write the term to replace."))
    pattern = _pattern(term.translate(ALIKE))
    return [
        Occurrence(entry, part, *found.span(), cased, seen)
        for entry in outline_of(draft)
        if not entry.content.deleted
        for part, seen in (("title", entry.content.title), ("text", as_seen(entry.content.text)))
        for found in _matches(pattern, seen, entry.content.text if part == "text" else "")
        if (cased := _cased_like(found[0], term, replacement)) != re.sub(r"\s", " ", seen[slice(*found.span())])
    ]


@transaction.atomic
def replace_term(
    draft: Edition, term: str, replacement: str, ticked: Collection[str], *, by: Actor, seen_stamp: str
) -> int:
    """Returns how many occurrences were replaced."""
    require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    if draft.stamp != seen_stamp:
        raise Refused(say("The draft changed after this preview was made. Look through the occurrences again."))
    by_entry: dict[Entry, list[Occurrence]] = defaultdict(list)
    for occurrence in find_occurrences(draft, term, replacement):
        if occurrence.key in ticked:
            by_entry[occurrence.entry].append(occurrence)
    edits = [Edit(e.rule_id, _replaced(e.content, own, term), e.parent_id, e.position) for e, own in by_entry.items()]
    write_versions(draft, edits, by=by, reason=f"Replaced “{term}” with “{replacement}”.")
    return sum(map(len, by_entry.values()))


def _matches(pattern: re.Pattern[str], seen: str, text: str) -> list[re.Match[str]]:
    found = list(pattern.finditer(seen.translate(ALIKE)))
    if any(mark in text for mark in ("~~", "<s>", "<del>")):
        beside_struck = pattern.finditer(as_seen_unstruck(text).translate(ALIKE))
        found += [
            new for new in beside_struck if not any(o.start() < new.end() and new.start() < o.end() for o in found)
        ]
    return sorted(found, key=re.Match.start)


def _pattern(term: str) -> re.Pattern[str]:
    """A figure may touch its unit. It is whole only with its decimals and thousands: 40 is not in 1.40 or 40 000."""
    pieces = PIECE.findall(re.sub(r"(?<=\d) (?=[^\d\s])", "", term))
    words = re.escape(pieces[0])
    for before, piece in pairwise(pieces):
        is_loose = before.isdecimal() and not piece.isdecimal() and piece not in " .,:/-)"
        words += f"{SPACE}+" if piece == " " else f"{SPACE}*" * is_loose + re.escape(piece)
    opens = rf"(?<!{LETTER})(?<!\d[.,](?=\d))(?<!\d\s(?=\d{{3}}\b))".replace(r"\s", SPACE)
    closes = rf"(?!{LETTER})(?!(?<=\d)(?:[.,]\d|{SPACE}\d{{3}}\b))"
    touches = rf"(?<=\d)(?={unit_pattern('en')})"
    free = r"(?=[\u0e00-\u0e7f\u3040-\u9fff])", r"(?<=[\u0e00-\u0e7f\u3040-\u9fff])"
    return re.compile(rf"(?:{opens}|{touches}|{free[0]}){words}(?:{closes}|{touches}|{free[1]})", re.IGNORECASE)


def _replaced(content: Content, occurrences: list[Occurrence], term: str) -> Content:
    title = content.title
    for each in reversed([each for each in occurrences if each.part == "title"]):
        title = title[: each.start] + inline_as_seen(each.replacement) + title[each.end :]
    swaps = [_narrowed(each, term) for each in occurrences if each.part == "text"]
    text = swapped(content.text, swaps) if swaps else content.text
    if text is None:
        raise Refused(
            say(
                "In %(rule)s the replacement would upset the formatting around it, so nothing was replaced. Leave"
                " that rule unticked, and change it in the editor.",
                rule=content.name,
            )
        )
    return replace(content, title=title, text=text)


def _narrowed(occurrence: Occurrence, term: str) -> Swap:
    """The words that stay keep their emphasis and their kind of space: in **15** km/h only the 15 may change."""
    start, end, words = occurrence.start, occurrence.end, occurrence.replacement
    if inline_as_seen(words) != words:
        return Swap(start, end, words)
    is_about_signs = one_line(term).translate(ALIKE) == words.translate(ALIKE)
    old, new = (
        PIECE.findall(re.sub(r"\s", " ", side if is_about_signs else side.translate(ALIKE)))
        for side in (occurrence.seen[start:end], words)
    )
    same = min(Prefix.similarity(old, new), len(old) - 1)
    same_end = min(Postfix.similarity(old[same:], new[same:]), len(old) - same - 1)
    lead, tail = len("".join(old[:same])), len("".join(old[len(old) - same_end :]))
    return Swap(start + lead, end - tail, words[lead : len(words) - tail])


def _cased_like(found: str, term: str, replacement: str) -> str:
    if found.isupper() and not term.isupper() and len(found) > 1:
        return replacement.upper()
    if found[0].isupper() and not term[0].isupper():
        return replacement[:1].upper() + replacement[1:]
    return replacement
