"""Where two wordings of one paragraph differ, as a person would mark it: by whole words, and by phrases."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel

from rulebook.languages.scripts import KATAKANA, UNSPACED, is_beyond_latin, marks, spaced_letter
from rulebook.redline.aligning import fewest_edits, numbered

Op = Literal["equal", "delete", "insert"]
Look = Callable[[int, int], Hashable]  # how the characters between two offsets are set

PICTURE, PICTURE_FILL = "\ufffc", "\ufffa"  # a picture among runs, filled to the length of its description
PICTURE_OR_ADDRESS = r"\ufffc\ufffa*|\]\([^\s()]{1,2000}\)"
THOUSANDS = r"\d{1,3}(?:[ \u00a0\u202f]\d{3})+\b(?![.,]\d)"
# Those; a word or number, such as "km/h", "OR.DEF.1" or "-2,5"; any other sign.
TOKEN = re.compile(
    rf"{PICTURE_OR_ADDRESS}|{THOUSANDS}|(?:(?<!\w)[-+−±](?=\d))?\w+(?:(?:[-'’/.\u00ad]|(?<=\d)[,:](?=\d))\w+)*|\*+|~+|\S"
)
LARGEST_TABLE = 50_000_000  # Indel keeps a bit for each pair of tokens


class Span(NamedTuple):
    """A stretch of the old text, and its counterpart in the new."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int


def kept_spans(old: str, new: str, old_look: Look | None = None, new_look: Look | None = None) -> list[Span]:
    """What stays unmarked, by character. Within a span the texts differ at most in the kind of white space."""
    token = _token_of_any_script() if is_beyond_latin(old + new) else TOKEN
    olds, news = list(token.finditer(old)), list(token.finditer(new))
    old_ids, new_ids = numbered(_keys(olds, old_look), _keys(news, new_look))
    is_small = len(olds) * len(news) <= LARGEST_TABLE
    blocks = Indel.opcodes(old_ids, new_ids).as_matching_blocks() if is_small else fewest_edits(old_ids, new_ids)
    changes = list(between((Span(a, a + size, b, b + size) for a, b, size in blocks if size), len(olds), len(news)))
    if len(changes) > 1:
        changes = _as_phrases(changes, _counts(olds), _counts(news))
    phrases = [_narrowed(change, old_ids, new_ids) for change in changes]
    spans = []
    for i, end, j, new_end in between(phrases, len(olds), len(news)):
        old_start, new_start = olds[i].start(), news[j].start()
        whole = Span(old_start, olds[end - 1].end(), new_start, news[new_end - 1].end())
        if old[old_start : whole.old_end] == new[new_start : whole.new_end]:  # spaced alike, as nearly always
            spans.append(whole)
            continue
        for a, b in zip(range(i, end), range(j, len(news)), strict=False):
            if a + 1 == end or _is_glued(olds, a) != _is_glued(news, b):
                spans.append(Span(old_start, olds[a].end(), new_start, news[b].end()))
                if a + 1 < end:
                    old_start, new_start = olds[a + 1].start(), news[b + 1].start()
    return spans


def marked_spans(old: str, new: str, kept: Iterable[Span]) -> Iterator[Span]:
    """What lies between the kept spans, less the white space that both sides have at either end."""
    for old_start, old_end, new_start, new_end in between(kept, len(old), len(new)):
        struck, inserted = old[old_start:old_end], new[new_start:new_end]
        if struck.isspace() and inserted.isspace() and _indent(struck) == _indent(inserted):
            continue
        lead = _lead(struck) if struck[: _lead(struck)] == inserted[: _lead(inserted)] else 0
        struck, inserted = struck[lead:][::-1], inserted[lead:][::-1]
        tail = _lead(struck) if struck[: _lead(struck)] == inserted[: _lead(inserted)] else 0
        yield Span(old_start + lead, old_end - tail, new_start + lead, new_end - tail)


def between(spans: Iterable[Span], old_length: int, new_length: int) -> Iterator[Span]:
    i = j = 0
    for span in (*spans, Span(old_length, old_length, new_length, new_length)):
        if (i, j) != (span.old_start, span.new_start):
            yield Span(i, span.old_start, j, span.new_start)
        i, j = span.old_end, span.new_end


@cache
def _token_of_any_script() -> re.Pattern[str]:
    """A mark stays with its letter. Without spaces, each letter is a token; so is a figure, or a word in katakana."""
    letter, mark = spaced_letter(), f"[{marks()}]"
    figure = rf"(?<=[{UNSPACED}、。（])[-+−±]?\d+(?:[.,:．]\d+)*|[\u0e50-\u0e59]+"
    joint = r"[-'’/.\u00ad]|(?<=\d)[,:٫٬](?=\d)|(?<=[א-ת])[\"״׳](?=[א-ת])"  # Hebrew abbreviates with a quotation mark
    return re.compile(
        rf"{PICTURE_OR_ADDRESS}|{THOUSANDS}|{figure}|[{KATAKANA}]+{mark}*|[\u0e40-\u0e44]?[{UNSPACED}]{mark}*"
        rf"|(?:(?<!\w)[-+−±](?=\d))?{letter}+(?:(?:{joint}){letter}+)*|\*+|~+|\S{mark}*"
    )


def _keys(tokens: list[re.Match[str]], look: Look | None) -> list[Hashable]:
    return [(token[0], look(*token.span())) if look else token[0] for token in tokens]


def _counts(tokens: list[re.Match[str]]) -> list[int]:
    """How many words come before each token."""
    return [0, *accumulate(token[0][-1].isalnum() or token[0][0].isalpha() for token in tokens)]


def _as_phrases(changes: list[Span], old_counts: list[int], new_counts: list[int]) -> list[Span]:
    """Joins changes that only a chance word or two keep apart."""

    def size(span: Span) -> int:
        struck = old_counts[span.old_end] - old_counts[span.old_start]
        return max(struck, new_counts[span.new_end] - new_counts[span.new_start])

    phrases: list[Span] = []
    for change in changes:
        while phrases:
            last = phrases[-1]
            if not _is_chance(old_counts[change.old_start] - old_counts[last.old_end], size(last), size(change)):
                break
            change = Span(last.old_start, change.old_end, last.new_start, change.new_end)
            phrases.pop()
        phrases.append(change)
    return phrases


def _is_chance(kept: int, before: int, after: int) -> bool:
    """Are `kept` words too few to be worth reading between changes of these sizes?"""
    if kept <= 2:
        return not kept or (2 * kept < before + after and kept <= min(before, after) + 1)
    return kept <= 4 and 2 * kept <= min(before, after)


def _narrowed(change: Span, old: list[int], new: list[int]) -> Span:
    """Joining can leave the same words at one end of both sides."""
    i, old_end, j, new_end = change
    while i < old_end and j < new_end and old[i] == new[j]:
        i, j = i + 1, j + 1
    while i < old_end and j < new_end and old[old_end - 1] == new[new_end - 1]:
        old_end, new_end = old_end - 1, new_end - 1
    return Span(i, old_end, j, new_end)


def _is_glued(tokens: list[re.Match[str]], at: int) -> bool:
    return tokens[at].end() == tokens[at + 1].start()


def _lead(text: str) -> int:
    return len(text) - len(text.lstrip())


def _indent(space: str) -> str:
    return space.rpartition("\n")[2] if "\n" in space else ""
