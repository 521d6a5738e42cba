"""Finds formulas that a line of text cannot hold: those with a fraction, a root or a large operator."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from rulebook.importing.pdf.labels import is_number
from rulebook.importing.pdf.lines import Box, Word, box_around
from rulebook.importing.pdf.stretches import chains_of, stretch_of

OPERATORS = frozenset("∑∏∫√")
SIGNS = re.compile(r"[\d=+×·−]")
PROSE = re.compile(r"(?:\b[^\W\d_]{2,}[,:]? ){4}|[。、，]")
RELATION = re.compile("[=<>≤≥≈]")
NUMBERED = re.compile(r"\S*\d\.\d\S* [^\W\d_]")
MOST_RULES = 1500  # more make a drawing or a large table
REACH = 2  # in ems, between the parts of one formula


class Formula(NamedTuple):
    box: Box
    words: list[Word]
    is_inline: bool  # within a sentence, which stays text


def formulas_in(words: list[Word], across: list[Box], rules: list[Box], ink_of: Callable[[Word], Box]) -> list[Formula]:
    if len(rules) > MOST_RULES:
        across = []
    uprights = [rule for rule in rules if rule.height > rule.width]
    bars = [bar for bar in across if 3 < bar.width < 400 and not any(bar.touches(rule, 2) for rule in uprights)]
    seeds = [(bar, parts) for bar in bars if (parts := _fraction(bar, words))]
    seeds += [(ink_of(word), [word]) for word in words if word.text[:1] in OPERATORS]
    found: list[Formula] = []
    for seed, parts in seeds:
        if any(formula.box.covers(seed, 1) for formula in found):
            continue
        core = box_around([seed, *map(ink_of, parts)])
        size = max(word.size for word in parts)
        near = _without_number([word for word in words if abs(word.base - core.centre[1]) < 7 * size], core)
        box, whole = _whole(core, size, {word: ink_of(word) for word in near}, bars)
        rest = chains_of(word for word in whole if word not in parts)
        if not _is_sentence([stretch_of(chain).words for chain in rest]):
            if len(parts) > 1 or box.height > 1.4 * size:
                found = [formula for formula in found if not box.covers(formula.box)] + [Formula(box, whole, False)]
        elif len(parts) > 1:
            found.append(Formula(core, parts, True))
    return found


def _is_sentence(parts: list[str]) -> bool:
    if any(PROSE.search(f"{part} ") for part in parts) or (parts and NUMBERED.match(parts[0])):
        return True
    words = " ".join(parts)
    return not RELATION.search(words) and bool(re.search(r"[^\W\d_]{2}", words))


def _fraction(bar: Box, words: list[Word]) -> list[Word]:
    """The words over and under a bar, if they are centred on it and one of them fills it."""
    x, y = bar.centre
    near = [word for word in words if abs(word.base - y) < 1.5 * word.size]
    level = [word for word in near if word.left < bar.right - 1 and word.right > bar.left + 1]
    size = max((word.size for word in level if bar.left - 2 < word.left and word.right < bar.right + 2), default=0)
    over = [word for word in level if -0.1 * size < y - word.base < 0.95 * size]
    under = [word for word in level if 0.55 * size < word.base - y < 1.45 * size]
    if not over or not under:
        return []
    boxes = [box_around(word.box for word in part) for part in (over, under)]
    if any(abs(box.centre[0] - x) > 0.4 * size or box.width > bar.width + 0.4 * size for box in boxes):
        return []
    gaps = (b.left - a.right for part in (over, under) for a, b in pairwise(sorted(part, key=lambda word: word.left)))
    if max(box.width for box in boxes) < bar.width - 1.5 * size or max(gaps, default=0) > 0.9 * size:
        return []
    beside = [word for word in near if word not in level and word.box.touches(bar, 1.3 * REACH * size)]
    if any(0.1 * size < word.base - y < 0.45 * size for word in beside):
        return over + under
    is_sum = all(SIGNS.search("".join(word.text for word in part)) for part in (over, under))
    return over + under if is_sum and not beside and y - over[0].base > 0.2 * size else []


def _without_number(words: list[Word], core: Box) -> list[Word]:
    """A rule's number may stand level with its formula."""
    level = [chain for chain in chains_of(words) if core.top < chain[0].base < core.bottom + chain[0].size]
    first = min(level, key=lambda chain: chain[0].left, default=[])
    is_label = first and first[-1].right < core.left - first[0].size and is_number(stretch_of(first).words)
    return [word for word in words if word not in first] if is_label else words


def _whole(box: Box, size: float, inks: dict[Word, Box], bars: list[Box]) -> tuple[Box, list[Word]]:
    """Grows over all that stands level with it, its limits, and what is over and under its bars."""
    taken: set[Word] = set()
    before = None
    while before != (box, len(taken)):
        before = box, len(taken)
        row = box._replace(left=box.left - REACH * size, right=box.right + REACH * size)
        own = [
            bar
            for bar in bars
            if bar.touches(row) or (bar.touches(box, 0.5 * size) and bar.width < box.width + 6 * size)
        ]
        box = box_around([box, *own])
        for word, ink in inks.items():
            is_level = row.touches(ink) and min(ink.bottom, box.bottom) - max(ink.top, box.top) >= 0.4 * ink.height
            is_limit = word.size < 0.85 * size and box.touches(ink, 0.4 * size)
            is_stacked = any(
                b.left - 1 < ink.left and ink.right < b.right + 1 and b.touches(ink, 0.6 * size) for b in own
            )
            if word not in taken and (is_level or is_limit or is_stacked):
                taken.add(word)
                box = box.around(ink)
    return box, [word for word in inks if word in taken]
