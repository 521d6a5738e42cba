"""Positions for a family of rules, keeping as many of the old ones as the new order allows."""

from bisect import bisect_left, bisect_right
from itertools import groupby

from fractional_indexing import generate_n_keys_between

from rulebook.outline import Entry


def positions_for(wanted: list[Entry | None], family: list[Entry]) -> list[str]:
    """`wanted` has, in the new order, the entry of each rule that is in `family` already, and None for the others."""
    staying = _longest_ascending(wanted)
    taken = sorted(entry.position for entry in family)
    positions: list[str] = []
    for stays, run in groupby(wanted, key=lambda entry: entry in staying):
        entries = list(run)
        if stays:
            positions += [entry.position for entry in entries if entry]
            continue
        low = positions[-1] if positions else None if staying else max(taken, default=None)
        above = bisect_right(taken, low or "")
        positions += generate_n_keys_between(low, taken[above] if above < len(taken) else None, len(entries))
    return positions


def _longest_ascending(wanted: list[Entry | None]) -> set[Entry]:
    ends: list[Entry] = []  # the lowest last entry of a run of each length
    before: dict[Entry, Entry | None] = {}
    for entry in filter(None, wanted):
        length = bisect_left(ends, entry.index, key=lambda end: end.index)
        before[entry] = ends[length - 1] if length else None
        ends[length : length + 1] = [entry]
    run, last = set(), ends[-1] if ends else None
    while last:
        run.add(last)
        last = before[last]
    return run
