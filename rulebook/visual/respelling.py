"""Carries an edit over to the Markdown that was stored, so that all else keeps its spelling.

It is a merge of three texts. The base is the old part as we would write it; one side is the same part as it was
stored, and the other the new part as we would write it. The caller tells whether a result reads as it should.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

LETTER = r"[^\W_]|&[A-Za-z]{1,2}(?:acute|grave|circ|uml|tilde|ring|slash|cedil|caron|lig);"
TOKEN = re.compile(rf"</?[A-Za-z]{{1,6}} ?/?>|(?:{LETTER})+|&#?\w+;|\*\*|__|~~|\s+|.", re.DOTALL)
MARKS = {"bold": r"\*\*|__|</?(?:b|strong)>", "italic": r"[*_]|</?(?:i|em)>", "struck": r"~~|</?(?:s|del)>"}
FAMILIES = re.compile("|".join(f"(?P<{name}>{marks})" for name, marks in MARKS.items()))


class Patch(NamedTuple):
    start: int  # in the base's tokens
    end: int
    text: str


def respelt(stored: str, base: str, new: str, fits: Callable[[str], bool], *, in_part: bool = False) -> str | None:
    """`in_part` gives up those kinds of the stored spelling that the edit does not go with, such as half of a pair."""
    tokens = TOKEN.findall(base)
    edits = list(_patches(tokens, TOKEN.findall(new)))
    touched = {at for edit in edits for at in range(2 * edit.start + 1, 2 * edit.end) or [2 * edit.start]}
    spellings = [
        patch
        for patch in _patches(tokens, TOKEN.findall(stored))
        if touched.isdisjoint(range(2 * patch.start + 1, 2 * patch.end))
        and not (patch.start == patch.end and {2 * patch.start - 1, 2 * patch.start + 1} <= touched)
    ]
    if not in_part:
        return merged if fits(merged := _applied(tokens, spellings, edits)) else None
    if not fits(new):
        return None

    def family(patch: Patch) -> str:
        both = "".join(tokens[patch.start : patch.end]) + patch.text
        found = FAMILIES.search(both)
        return str(found.lastgroup) if found else "gap" if both.isspace() else "word" if both.isalnum() else "sign"

    kept: list[Patch] = []
    for _, alike in groupby(sorted(spellings, key=family), family):
        if fits(_applied(tokens, more := [*kept, *alike], edits)):
            kept = more
    return _applied(tokens, kept, edits)


def _applied(tokens: Sequence[str], spellings: Sequence[Patch], edits: Sequence[Patch]) -> str:
    pieces, at = [], 0
    for patch in sorted([*spellings, *edits], key=lambda patch: patch[:2]):
        pieces += [*tokens[at : patch.start], patch.text]
        at = max(at, patch.end)
    return "".join([*pieces, *tokens[at:]])


def _patches(old: Sequence[str], new: Sequence[str]) -> Iterator[Patch]:
    """Words are matched first, since spaces and marks are too alike to tell where they belong."""
    old_words, new_words = ([at for at, token in enumerate(side) if token.isalnum()] for side in (old, new))
    steps = Levenshtein.opcodes([old[at] for at in old_words], [new[at] for at in new_words])
    anchors = [
        (old_words[same.a + nth], new_words[same.b + nth])
        for same in steps.as_matching_blocks()
        for nth in range(same.size)
    ]
    old_at = new_at = 0
    for old_end, new_end in (*anchors, (len(old), len(new))):
        before, after = old[old_at:old_end], new[new_at:new_end]
        if before != after:
            for step in Levenshtein.opcodes([*map(_sense, before)], [*map(_sense, after)]):
                ours, theirs = before[step.src_start : step.src_end], after[step.dest_start : step.dest_end]
                if step.tag in ("equal", "replace"):
                    pairs = enumerate(zip(ours, theirs, strict=True), old_at + step.src_start)
                    yield from (Patch(at, at + 1, other) for at, (one, other) in pairs if one != other)
                else:
                    yield Patch(old_at + step.src_start, old_at + step.src_end, "".join(theirs))
        old_at, new_at = old_end + 1, new_end + 1


def _sense(token: str) -> str:
    found = FAMILIES.fullmatch(token)
    return f"<{found.lastgroup}>" if found else " " if token.isspace() else token
