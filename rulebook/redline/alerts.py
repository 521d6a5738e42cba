"""The changes that an approver must not miss: to a quantity, an obligation or a negation."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rulebook.redline.blocks import Stretch, across_columns, redline_blocks
from rulebook.redline.marking import Span
from rulebook.text.quantities import UNIT
from rulebook.text.runs import words_in

What = Literal["quantity", "obligation", "negation"]

FIGURE = r"[-+−±]?\d{1,9}(?:[.,:]\d{1,9}|\s\d{3}\b){0,4}"
AMOUNT = (
    rf"(?:{FIGURE}|(?:one|two|three|four|five|six|seven|eight|nine|ten|twelve|fifteen|twenty|thirty|forty|fifty|sixty"
    r"|un[oa]?|due|tre|quattro|cinque|sei|sette|otto|nove|dieci|quindici|venti|trenta)\b)"
)
BOUND = r"[<>≤≥]=?|at (?:most|least)|(?:more|less) than|up to|(?:max|min)(?:imum(?: of)?|\.)|almeno|al massimo|fino a"
WATCHED: dict[What, re.Pattern[str]] = {
    # A figure alone in a table's cell has its unit in the header.
    "quantity": re.compile(
        rf"(?<![\w.,])(?:(?:{BOUND})\s?)?{AMOUNT}(?:\s?(?:[-–]|to|and|or|a|e)\s?{AMOUNT})?[\s-]?{UNIT}|^{FIGURE}$", re.I
    ),
    "obligation": re.compile(
        r"\b(?:must|shall|may|should|can|could|might|(?:need|ha(?:s|ve)) to|needs to|required|mandatory|optional"
        r"|permitted to|allowed"
        r"|dev(?:e|ono)|dovete|dovr(?:à|anno|ebbe|ebbero)|può|possono|potete|potr(?:à|anno|ebbe|ebbero)|occorre"
        r"|obbligatori[oaie]|facoltativ[oaie]|ammess[oaie]|consentit[oaie]"
        r"|muss|müssen|darf|dürfen|soll(?:en|te|ten)?|kann|können)\b",
        re.I,
    ),
    "negation": re.compile(
        r"\b(?:not|no(?!\.\s?\d)|never|none|nobody|nothing|neither|nor|without|unless|except|cannot|\w{2,6}n['’]t"
        r"|forbidden|prohibited|non|mai|né|nessun[oa]?|senza|salvo|tranne|vietat[oaie]|divieto"
        r"|nicht|nie|kein(?:e[mnrs]?)?|ohne|verboten)\b",
        re.I,
    ),
}


@dataclass(frozen=True, slots=True)
class Alert:
    what: What
    old: str  # empty where the words are new
    new: str


def alerts(old: str, new: str) -> list[Alert]:
    """In reading order."""
    blocks = redline_blocks(old, new) if old != new else []
    return [alert for block in blocks for cell in across_columns(block) for alert in _in_cell(cell.stretches)]


def _in_cell(stretches: list[Stretch]) -> Iterator[Alert]:
    old = new = ""
    changes: list[Span] = []
    for op, runs in stretches:
        words, start = words_in(runs), (len(old), len(new))
        old, new = old + words * (op != "insert"), new + words * (op != "delete")
        if op != "equal":
            if changes and start == changes[-1][1::2]:
                start = changes.pop()[::2]
            changes.append(Span(start[0], len(old), start[1], len(new)))
    if not changes:
        return
    found = {what: (list(pattern.finditer(old)), list(pattern.finditer(new))) for what, pattern in WATCHED.items()}
    last: dict[What, object] = {}
    for change in changes:
        for what, (olds, news) in found.items():
            before, after = _touched(olds, *change[:2]), _touched(news, *change[2:])
            is_repeat, last[what] = last.get(what) == (before, after), (before, after)
            words_before, words_after = (", ".join(match[0] for match in side) for side in (before, after))
            if not is_repeat and "".join(words_before.casefold().split()) != "".join(words_after.casefold().split()):
                yield Alert(what, words_before, words_after)


def _touched(matches: list[re.Match[str]], start: int, end: int) -> list[re.Match[str]]:
    """Those within a space of the change too: "at least" may have been put before an unchanged "40 m"."""
    return matches[
        bisect_left(matches, start - 1, key=re.Match.end) : bisect_right(matches, end + 1, key=re.Match.start)
    ]
