"""Joins lines. Whether a hyphen at the end of one is part of the word is judged by the document's own spelling."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from rulebook.importing.blocks import Document, Doubt, Remark
from rulebook.importing.pdf.lines import Grid, Line
from rulebook.languages.saying import later, say
from rulebook.languages.words import WordSet
from rulebook.text.runs import Run, joined

WORD = re.compile(r"[^\W\d]+(?:[-‐][^\W\d]+)*")
BROKEN = re.compile(r"([^\W\d]+)[-‐]\Z")
OPENING = re.compile(r"[^\W\d]+")
READ_AS = later("A word broken at the end of a line was read as “%(word)s”.")
JOINS_CLOSE = re.compile(r"\S[-‐/–—]\Z")
AFTER_OPEN_HYPHEN = WordSet("after_open_hyphen")


class Joiner:
    def __init__(self, lines: Sequence[Line], document: Document) -> None:
        self._document, self._lines = document, lines
        texts = [line.words for line in lines]
        self._spellings = {word for text in texts for word in WORD.findall(text.casefold().replace("‐", "-"))}
        self._whole_words: set[str] = set()
        for text in texts:  # either end of a line may be half a word
            self._whole_words.update(OPENING.findall(text.casefold())[1:-1])
        self._has_own_mark = not any("‐" in text[:-1] for text in texts)  # U+2010 only where a typesetter broke a word
        verdicts = [self._is_one_word(*halves) for pair in pairwise(texts) if (halves := _halves(*pair))]
        self._breaks_words = verdicts.count(True) > max(2 * verdicts.count(False), 1)

    def join(self, lines: Iterable[Line]) -> list[Run]:
        runs: list[Run] = []
        before = ""
        for line in lines:
            words, halves = line.words, _halves(before, line.words)
            if (
                halves and halves[1] in AFTER_OPEN_HYPHEN and self._is_one_word(*halves) is None
            ):  # "left- and right-hand"
                runs.append(Run(" "))
            elif halves and self._drops_hyphen(*halves, before[-1], line.page):
                runs[-1] = runs[-1]._replace(text=runs[-1].text[:-1])
            elif before and not JOINS_CLOSE.search(before[-2:]):
                runs.append(Run(" "))
            runs += line.runs
            before = words
        return runs

    def mended(self, lines: list[Line], left: float, right: float) -> tuple[list[Line], list[Doubt]]:
        """A cell's lines. A word that is wider than its cell is broken with no hyphen."""
        kept, doubts = lines[:1], []
        padding = min((line.stretches[0].left - left for line in lines if line.stretches), default=0)
        for before, line in pairwise(lines):
            if not (end := _cut_off(before, line, right - padding)):
                kept.append(line)
                continue
            start = kept[-1].words.split()[-1]
            is_word = (start + end).casefold() in self._spellings
            if is_word and not {start.casefold(), end.casefold()} <= self._inner_words:
                first, rest = kept[-1].stretches[-1], line.stretches[0]
                whole = replace(first, runs=joined((*first.runs, *rest.runs)), right=rest.right)
                kept[-1] = replace(
                    kept[-1],
                    stretches=[*kept[-1].stretches[:-1], whole, *line.stretches[1:]],
                    base=line.base,
                    notes=kept[-1].notes + line.notes,
                )
                continue
            if is_word or len(end) < 3 or end.casefold() not in self._inner_words:
                message = say(READ_AS, word=f"{start} {end}")
                doubts.append(Doubt("hyphen", f"page {line.page}", message, f"{start} {end}"))
            kept.append(line)
        return kept, doubts

    @cached_property
    def _inner_words(self) -> set[str]:
        """Those that no cell can have broken: all outside tables, and in them those that follow another on a line."""
        words: set[str] = set()
        for line in self._lines:
            if isinstance(line.solid, Grid):
                texts = [each.words.partition(" ")[2] for row in line.solid.rows for cell in row for each in cell]
            else:
                texts = [line.words]
            words.update(OPENING.findall(" ".join(texts).casefold()))
        return words

    def _is_one_word(self, start: str, end: str) -> bool | None:
        closed, hyphenated = (f"{start}{mark}{end}".casefold() in self._spellings for mark in ("", "-"))
        return None if closed == hyphenated else closed

    def _drops_hyphen(self, start: str, end: str, mark: str, page: int) -> bool:
        if mark == "‐" and self._has_own_mark:
            return True
        if not end.islower() and not (start.isupper() and self._is_one_word(start, end)):
            return False
        drops = self._is_one_word(start, end)
        if drops is None:
            are_words = {start.casefold(), end} <= self._whole_words  # as in "power-loss"
            drops = self._breaks_words and start[1:].islower() and not are_words
            word = f"{start}{'' if drops else '-'}{end}"
            message = say(READ_AS, word=word)
            self._document.remarks.append(Remark("info", f"page {page}", message, f"{start}- {end}"))
        return drops


def _cut_off(before: Line, line: Line, edge: float) -> str:
    """What may be the rest of a lone word that fills the line before to the last letter."""
    if before.floats or not (before.stretches and line.stretches and before.words.isalnum()):
        return ""
    rest, last = re.match(r"[^\W_]+", line.words), before.words[-1]
    is_full = edge - before.stretches[-1].right < 0.75 * before.size and 0 < line.base - before.base < 1.7 * line.size
    goes_on = rest and any(kind(last) and kind(rest[0][0]) for kind in (str.islower, str.isupper, str.isdecimal))
    return rest[0] if rest and is_full and goes_on else ""


def _halves(before: str, after: str) -> tuple[str, str] | None:
    start = BROKEN.search(before[-60:]) if before[-1:] in "-‐" else None
    end = OPENING.match(after)
    return (start[1], end[0]) if start and end else None
