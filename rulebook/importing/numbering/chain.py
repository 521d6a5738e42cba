"""Among all that might be numbers of one sequence, the chain that is most consistent."""

from collections.abc import Sequence
from itertools import pairwise

from rulebook.importing.number_paths import Path, is_first, predecessors

FOLLOWS = 3.0  # earned by a number that comes straight after the one before; a leap forward earns nothing
OPENS = 2.0  # earned by a chain that begins at 1
TURNS_BACK = -1.5  # a number that is no higher than the one before
Best = tuple[float, int]  # a chain's score, and its last candidate
NONE: Best = (float("-inf"), -1)


def best_chain(paths: Sequence[Path], weights: Sequence[float], *, may_turn_back: bool = True) -> list[int]:
    """The candidates whose weights and steps add up to most. It takes time n log n."""
    if min(weights, default=1) > 0 and all(a < b for a, b in pairwise(paths)):
        return list(range(len(paths)))
    ranks = {path: rank for rank, path in enumerate(sorted(set(paths)), 1)}
    lower = [NONE] * (len(ranks) + 1)  # a Fenwick tree, by rank
    ending_at: dict[Path, Best] = {}
    ending_beneath: dict[Path, Best] = {}
    overall, came_from = NONE, []
    for index, (path, weight) in enumerate(zip(paths, weights, strict=True)):
        exactly, beneath = predecessors(path)
        near = max([NONE, *(ending_at.get(p, NONE) for p in exactly), *(ending_beneath.get(p, NONE) for p in beneath)])
        ways = [(OPENS if is_first(path) else 0.0, -1), _best_below(lower, ranks[path])]
        ways += [(near[0] + FOLLOWS, near[1])] if near is not NONE and paths[near[1]] < path else []
        ways += [(overall[0] + TURNS_BACK, overall[1])] if may_turn_back else []
        score, before = max(ways)
        came_from.append(before)
        best = (score + weight, index)
        overall = best if best[0] > max(overall[0], 0) else overall
        ending_at[path] = max(best, ending_at.get(path, NONE))
        for end in range(1, len(path) + 1):
            ending_beneath[path[:end]] = max(best, ending_beneath.get(path[:end], NONE))
        _offer(lower, ranks[path], best)
    chain, index = [], overall[1]
    while index >= 0:
        chain.append(index)
        index = came_from[index]
    return chain[::-1]


def _best_below(tree: list[Best], rank: int) -> Best:
    best, rank = NONE, rank - 1
    while rank:
        best, rank = max(best, tree[rank]), rank & (rank - 1)
    return best


def _offer(tree: list[Best], rank: int, best: Best) -> None:
    while rank < len(tree):
        tree[rank] = max(best, tree[rank])
        rank += rank & -rank
