"""The changes that an approver must not miss: to a quantity, an obligation or a negation."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from unicodedata import normalize

from rulebook.languages.saying import later, say
from rulebook.redline.blocks import Stretch, across_columns, redline_blocks
from rulebook.redline.marking import Span
from rulebook.redline.watched import What, watched_in
from rulebook.text.runs import words_in

# Translators: what sort of word has changed in a rule.
NAMES = {"quantity": later("Quantity"), "obligation": later("Obligation"), "negation": later("Negation")}
# Characters on each side of a change. No phrase of that sort is longer.
REACH = {"quantity": 70, "obligation": 25, "negation": 25}
UNSEEN = str.maketrans("", "", "\u00ad\u200b\u200e\u200f\u2060")  # soft hyphens and the like


@dataclass(frozen=True, slots=True)
class Alert:
    what: What
    old: str  # empty where the words are new
    new: str

    @property
    def name(self) -> str:
        return say(NAMES[self.what])


def alerts(old: str, new: str, language: str = "") -> list[Alert]:
    """In reading order. `language` is the book's; the texts' own words count too, as it may be wrong."""
    if old == new:
        return []
    blocks, watched = redline_blocks(old, new), watched_in(old, new, language)
    return [alert for block in blocks for cell in across_columns(block) for alert in _in_cell(cell.stretches, watched)]


def _in_cell(stretches: list[Stretch], watched: dict[What, re.Pattern[str]]) -> Iterator[Alert]:
    old = new = ""
    changes: list[Span] = []
    for op, runs in stretches:
        words, start = normalize("NFC", words_in(runs).translate(UNSEEN)), (len(old), len(new))
        old, new = old + words * (op != "insert"), new + words * (op != "delete")
        if op != "equal":
            if changes and start == changes[-1][1::2]:
                start = changes.pop()[::2]
            changes.append(Span(start[0], len(old), start[1], len(new)))
    if not changes:
        return
    found = {
        what: (
            _near(pattern, old, [change[:2] for change in changes], REACH[what]),
            _near(pattern, new, [change[2:] for change in changes], REACH[what]),
        )
        for what, pattern in watched.items()
    }
    last: dict[What, object] = {}
    for change in changes:
        for what, (olds, news) in found.items():
            before, after = _touched(olds, *change[:2]), _touched(news, *change[2:])
            is_repeat, last[what] = last.get(what) == (before, after), (before, after)
            words_before, words_after = (
                ", ".join(text[match.start() : match.end()] for match in side)
                for text, side in ((old, before), (new, after))
            )
            if not is_repeat and "".join(words_before.casefold().split()) != "".join(words_after.casefold().split()):
                yield Alert(what, words_before, words_after)


def _near(pattern: re.Pattern[str], text: str, changes: list[tuple[int, int]], reach: int) -> list[re.Match[str]]:
    """Its matches around those stretches, in order."""
    windows: list[list[int]] = []
    for start, end in changes:
        if windows and start - reach <= windows[-1][1]:
            windows[-1][1] = end + reach
        else:
            windows.append([max(start - reach, 0), end + reach])
    small = text.replace("İ", "i").lower()  # of the same length
    return [match for start, end in windows for match in pattern.finditer(small, start, end)]


def _touched(matches: list[re.Match[str]], start: int, end: int) -> list[re.Match[str]]:
    """Those within a space of the change too: "at least" may have been put before an unchanged "40 m"."""
    return matches[
        bisect_left(matches, start - 1, key=re.Match.end) : bisect_right(matches, end + 1, key=re.Match.start)
    ]
