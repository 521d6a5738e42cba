"""Words that run up, down or aslant: the heads of narrow columns, or else no part of the text."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from rulebook.importing.pdf.lines import Box, Line, Stretch, Turned, Word, box_around
from rulebook.importing.pdf.stretches import lines_of, stretch_of
from rulebook.text.runs import Run, joined

LARGEST_HEAD = 14


def turned_lines(turned: Iterable[Turned], page: int) -> list[Line]:
    by_angle = groupby(turned, lambda each: each.angle)
    return [line for _, alike in by_angle for line in lines_of((w for each in alike for w in each.parts), page)]


def turned_words(turned: Iterable[Turned]) -> str:
    return "".join(" " * word.after_space + word.text for each in turned for word in each.parts).strip()


def take_turned_heads(turned: list[Turned], words: list[Word]) -> list[Stretch]:
    """Takes those that stand side by side over columns, and sets each upright at its foot."""
    rows: list[list[tuple[Box, list[Turned]]]] = []
    for phrase in _phrases([each for each in turned if each.parts[0].size <= LARGEST_HEAD and each.angle != 180]):
        box = box_around(each.box for each in phrase)
        if not rows or not rows[-1][-1][0].touches(box._replace(left=0, right=1e6)):
            rows.append([])
        rows[-1].append((box, phrase))
    heads: list[Stretch] = []
    for row in (row for row in rows if len(row) > 1):
        area = box_around(box for box, _ in row)
        if any(
            0 < word.base - area.bottom < 4 * word.size and area.left < word.right < area.right + 30 for word in words
        ):
            level = [word.base for word in words if area.top < word.base < area.bottom + 3]
            heads += [_upright(phrase, box, max(level, default=area.bottom)) for box, phrase in row]
            turned[:] = [each for each in turned if not any(each in phrase for _, phrase in row)]
    return heads


def _phrases(turned: list[Turned]) -> list[list[Turned]]:
    phrases: list[list[Turned]] = []
    for each in turned:
        last = phrases[-1][-1] if phrases else None
        size = each.parts[0].size
        if last and each.angle % 90:
            goes_on = each.box.touches(last.box, size / 2) and each.box.bottom < last.box.bottom - 2
        else:
            goes_on = bool(phrases) and each.box.touches(box_around(other.box for other in phrases[-1]), 0.4 * size)
        if goes_on:
            phrases[-1].append(each)
        else:
            phrases.append([each])
    return phrases


def _upright(phrase: list[Turned], box: Box, base: float) -> Stretch:
    first = stretch_of(phrase[0].parts)
    runs = joined([Run(turned_words(phrase), first.runs[0].styles)])
    right = box.left + first.size if phrase[0].angle % 90 else box.right
    return replace(
        first,
        runs=runs,
        left=box.left,
        right=right,
        base=base,
        first_word_right=right,
        second_word_left=right,
        seams=(),
    )
