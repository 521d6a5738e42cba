"""The passage of a rule that a search found, with the words marked."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from rulebook.search.letters import STOPS, Span, spans_in
from rulebook.search.lines import STRUCK
from rulebook.search.phrases import Phrase
from rulebook.search.words import Terms

SNIPPET_CHARACTERS = 260
LEAD_IN = 70
BREAK = re.compile(f" |(?<=[{STOPS}])|$")


def snippet(text: str, phrases: Sequence[Phrase], terms: Terms, length: int = SNIPPET_CHARACTERS) -> SafeString:
    """It is cut only between words, so that 140 never shows as 40, and an ellipsis shows every cut."""
    text = " ".join(text.split())
    spans = _spans(text, phrases, terms)
    start, end = 0, len(text)
    if end > length:
        start = _start_by(text, max(0, min(_densest(spans, length) - LEAD_IN, end - length)))
        end = _end_after(text, start + length)
    is_struck = text.rfind(STRUCK, 0, start) > text.rfind("]", 0, start)
    pieces, done = ["… " if start else "", STRUCK if is_struck else ""], start
    for first, last in spans:
        if last > done and first < end:
            first, last = max(first, done), min(last, end)
            pieces += [escape(text[done:first]), f"<mark>{escape(text[first:last])}</mark>"]
            done = last
    return mark_safe("".join([*pieces, escape(text[done:end]), " …" if end < len(text) else ""]))


def _spans(text: str, phrases: Sequence[Phrase], terms: Terms) -> list[Span]:
    """In order, and with those that overlap made one."""
    found = terms.of_line(text).split() if phrases else []
    marked = sorted((at, at + len(phrase.places) - 1) for phrase in phrases for at in phrase.starts_in(found))
    words = spans_in(text, max(last for _, last in marked) + 1) if marked else []
    spans: list[Span] = []
    for first, last in marked:
        start, end = words[first][0], words[last][1]
        if spans and start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def _densest(spans: list[Span], length: int) -> int:
    """Where the passage with the most marks begins."""
    starts = [start for start, _ in spans]
    counts = [bisect_left(starts, start + length - LEAD_IN) - at for at, start in enumerate(starts)]
    return starts[counts.index(max(counts))] if starts else 0


def _start_by(text: str, place: int) -> int:
    """After a space or a stop; failing one within reach, where a word begins."""
    start = place and max(text.rfind(one, 0, place) for one in f" {STOPS}") + 1
    if place - start <= LEAD_IN:
        return start
    return max((first for first, _ in spans_in(text) if first <= place), default=0)


def _end_after(text: str, place: int) -> int:
    found = BREAK.search(text, place)
    end = found.start() if found else len(text)
    if end - place <= LEAD_IN:
        return end
    return min((first for first, _ in spans_in(text) if place <= first < end), default=end)
