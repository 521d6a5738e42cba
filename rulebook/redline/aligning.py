"""Which paragraph, item, row or cell of the old text is which of the new."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein, Prefix

from rulebook.languages.scripts import UNSPACED, is_beyond_latin, spaced_letter

Pair = tuple[int | None, int | None]

WORD = re.compile(r"\w+")
ALIKE = 0.34  # the share of their words that two pieces must have in common
MOST_COMPARISONS = 60_000  # in one text; beyond it, pieces are compared only with those opposite them
MOST_EDITS = 8_000


class Piece(NamedTuple):
    shape: Hashable  # only pieces of one shape are ever paired
    words: str


def align(old: Sequence[Piece], new: Sequence[Piece]) -> list[Pair]:
    """Every index of both, in order. Of pieces without a partner, the old come before the new."""
    if len(old) == len(new) == 1 and old[0].shape == new[0].shape:
        return [(0, 0)]
    anchors = [(i + step, j + step) for i, j, size in fewest_edits(*numbered(old, new)) for step in range(size)]
    matches: list[tuple[int, int]] = []
    budget = MOST_COMPARISONS
    for olds, news, anchor in _gaps(anchors, range(len(old)), range(len(new))):
        if olds and news:
            thorough = len(olds) * len(news) <= budget
            budget -= thorough * len(olds) * len(news)
            similar = (_most_alike if thorough else _opposite)(old, new, olds, news)
            for left, right, match in _gaps(similar, olds, news):
                if len(left) == len(right) == 1 and old[left[0]].shape == new[right[0]].shape:
                    matches.append((left[0], right[0]))
                matches.extend(match)
        matches.extend(anchor)
    return with_the_unpaired(matches, len(old), len(new))


def with_the_unpaired(matches: list[tuple[int, int]], old_count: int, new_count: int) -> list[Pair]:
    pairs: list[Pair] = []
    for olds, news, match in _gaps(matches, range(old_count), range(new_count)):
        pairs += [*((at, None) for at in olds), *((None, at) for at in news), *match]
    return pairs


def align_cells(old: Sequence[str], new: Sequence[str]) -> Sequence[Pair]:
    if len(old) == len(new):
        return [(column, column) for column in range(len(old))]
    pairs = align([Piece("", cell) for cell in old], [Piece("", cell) for cell in new])
    matches = [(i, j) for i, j in pairs if i is not None and j is not None]
    gaps = _gaps(matches, range(len(old)), range(len(new)))
    return [pair for olds, news, match in gaps for pair in (*zip_longest(olds, news), *match)]


def numbered(old: Sequence[Hashable], new: Sequence[Hashable]) -> tuple[list[int], list[int]]:
    """RapidFuzz compares hashes, which can collide; small integers cannot."""
    ids: dict[Hashable, int] = {}
    return [ids.setdefault(key, len(ids)) for key in old], [ids.setdefault(key, len(ids)) for key in new]


def fewest_edits(old: list[int], new: list[int]) -> Iterable[Iterable[int]]:
    """Start, start and size of each stretch that both have. Past all reading, it is all struck and all inserted."""
    if Levenshtein.distance(old, new, score_cutoff=MOST_EDITS) > MOST_EDITS:
        return [(0, 0, Prefix.similarity(old, new))]
    return Levenshtein.opcodes(old, new, score_hint=64).as_matching_blocks()


def _gaps(
    matches: list[tuple[int, int]], olds: range, news: range
) -> Iterator[tuple[range, range, list[tuple[int, int]]]]:
    """What lies before each match, with that match; lastly what lies after them all."""
    i, j = olds.start, news.start
    for match in matches:
        yield range(i, match[0]), range(j, match[1]), [match]
        i, j = match[0] + 1, match[1] + 1
    yield range(i, olds.stop), range(j, news.stop), []


def _vocabulary(piece: Piece) -> frozenset[str]:
    """Where no spaces part the words, each pair of letters stands for one."""
    words = piece.words.casefold()
    if not is_beyond_latin(words):
        return frozenset(WORD.findall(words))
    return frozenset([*re.findall(f"{spaced_letter()}+", words), *re.findall(f"(?=([{UNSPACED}]{{2}}))", words)])


def _likeness(old: frozenset[str], new: frozenset[str]) -> float:
    share = 2 * len(old & new) / (len(old) + len(new)) if old and new else 0
    return share if share >= ALIKE else 0


def _most_alike(old: Sequence[Piece], new: Sequence[Piece], olds: range, news: range) -> list[tuple[int, int]]:
    """The pairs, in order, that together are most alike."""
    old_words, new_words = {i: _vocabulary(old[i]) for i in olds}, {j: _vocabulary(new[j]) for j in news}
    return best_pairs(olds, news, lambda i, j: _likeness(old_words[i], new_words[j]) * (old[i].shape == new[j].shape))


def best_pairs(olds: range, news: range, gain: Callable[[int, int], float]) -> list[tuple[int, int]]:
    """The pairs, in order, that together gain most. One that gains nothing is no pair."""
    best = [[0.0] * (len(news) + 1)]
    for i in olds:
        above, row = best[-1], [0.0]
        for column, j in enumerate(news):
            row.append(max(above[column] + gain(i, j), above[column + 1], row[-1]))
        best.append(row)
    matches, down, across = [], len(olds), len(news)
    while down and across:
        if best[down][across] == best[down][across - 1]:
            across -= 1
        elif best[down][across] == best[down - 1][across]:
            down -= 1
        else:
            down, across = down - 1, across - 1
            matches.append((olds[down], news[across]))
    return matches[::-1]


def _opposite(old: Sequence[Piece], new: Sequence[Piece], olds: range, news: range) -> list[tuple[int, int]]:
    return [
        (i, j)
        for i, j in zip(olds, news, strict=False)
        if old[i].shape == new[j].shape and _likeness(_vocabulary(old[i]), _vocabulary(new[j]))
    ]
