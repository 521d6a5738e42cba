"""Putting together two changes to one rule, as a start for the author who must choose between them."""

import re
from dataclasses import fields, replace
from itertools import accumulate, pairwise

from rapidfuzz.distance import Levenshtein

from rulebook.content import Content

WORD_OR_GAP = re.compile(r"\s+|\S+")
Patch = tuple[int, int, str]  # a stretch of the base text, and what stands there instead


def merged_content(base: Content, theirs: Content, ours: Content) -> Content:
    """Each part as the side that changed it has it. Where both did, it is ours."""
    untouched = (part.name for part in fields(Content) if getattr(ours, part.name) == getattr(base, part.name))
    return replace(ours, **{name: getattr(theirs, name) for name in untouched})


def merged_text(base: str, theirs: str, ours: str) -> str | None:
    """Nothing where the two changed the same words, or words that adjoin."""
    one, other = set(_patches(base, theirs)), set(_patches(base, ours))
    patches = sorted(one | other)
    for pair in pairwise(patches):
        is_one_sided = one.issuperset(pair) or other.issuperset(pair)
        if not is_one_sided and not base[pair[0][1] : pair[1][0]].strip():
            return None
    for start, end, words in reversed(patches):
        base = base[:start] + words + base[end:]
    return base


def merged_where_possible(base: str, theirs: str, ours: str) -> str:
    """A paragraph in which the two changed the same words is ours. The others keep the changes of both."""
    if (whole := merged_text(base, theirs, ours)) is not None:
        return whole
    sides = [text.split("\n\n") for text in (base, theirs, ours)]
    if len(set(map(len, sides))) > 1:
        return ours  # nothing says which paragraph is which
    return "\n\n".join(merged_text(*three) or three[2] for three in zip(*sides, strict=True))


def _patches(base: str, changed: str) -> list[Patch]:
    old, new = WORD_OR_GAP.findall(base), WORD_OR_GAP.findall(changed)
    offsets = list(accumulate(map(len, old), initial=0))
    return [
        (offsets[step.src_start], offsets[step.src_end], "".join(new[step.dest_start : step.dest_end]))
        for step in Levenshtein.opcodes(old, new)
        if step.tag != "equal"
    ]
