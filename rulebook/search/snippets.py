"""The passage of a rule that a search found, with the words marked."""

import re
from bisect import bisect_left
from functools import lru_cache
from html import escape

from django.utils.safestring import SafeString, mark_safe

from rulebook.search.engines import Wanted
from rulebook.search.words import WORD, Terms
from rulebook.text.blocks import parse_text
from rulebook.text.render import is_plain

SNIPPET_CHARACTERS = 260
LEAD_IN = 70
Span = tuple[int, int]


@lru_cache(maxsize=4096)
def as_one_line(text: str) -> str:
    """Cells and rows stay apart, and struck words say so, since a snippet must not read as another rule."""
    if is_plain(text):
        return " ".join(text.split())
    lines = []
    for block in parse_text(text):
        cells = ("".join(f"[✗ {run.text}]" if "s" in run.styles else run.text for run in runs) for runs in block.cells)
        lines.append(f"{'•' if block.kind in ('header', 'row') else block.marker} {' | '.join(cells)}")
    return " ".join(" ".join(lines).split())


def snippet(text: str, wanted: Wanted, terms: Terms, length: int = SNIPPET_CHARACTERS) -> SafeString:
    """It is cut only at spaces, so that 140 never shows as 40, and an ellipsis shows every cut."""
    text = " ".join(text.split())
    spans = _spans(text, wanted, terms)
    start, end = 0, len(text)
    if end > length:
        start = text.rfind(" ", 0, max(0, min(_densest(spans, length) - LEAD_IN, end - length))) + 1
        space = re.compile(" |$").search(text, start + length, start + 2 * length)
        end = space.start() if space else end
    pieces, done = ["… " if start else ""], start
    for first, last in spans:
        if last > done and first < end:
            first, last = max(first, done), min(last, end)
            pieces += [escape(text[done:first]), f"<mark>{escape(text[first:last])}</mark>"]
            done = last
    return mark_safe("".join([*pieces, escape(text[done:end]), " …" if end < len(text) else ""]))


def _spans(text: str, wanted: Wanted, terms: Terms) -> list[Span]:
    if not text:
        return []
    words = list(WORD.finditer(text))
    found = tuple(terms[word[0]] for word in words)
    phrases = {phrase for group in wanted for phrase in group}
    firsts = {phrase[0] for phrase in phrases}
    return sorted(
        (words[at].start(), words[at + len(phrase) - 1].end())
        for at, term in enumerate(found)
        if term in firsts
        for phrase in phrases
        if found[at : at + len(phrase)] == phrase
    )


def _densest(spans: list[Span], length: int) -> int:
    """Where the passage with the most marks begins."""
    starts = [start for start, _ in spans]
    counts = [bisect_left(starts, start + length - LEAD_IN) - at for at, start in enumerate(starts)]
    return starts[counts.index(max(counts))] if starts else 0
