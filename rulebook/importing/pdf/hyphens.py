"""Joins lines. Whether a hyphen at the end of one is part of the word is judged by the document's own spelling."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rulebook.importing.blocks import Document, Remark
from rulebook.importing.pdf.lines import Line
from rulebook.languages.saying import say
from rulebook.text.runs import Run

WORD = re.compile(r"[^\W\d]+(?:[-‐][^\W\d]+)*")
BROKEN = re.compile(r"([^\W\d]+)[-‐]\Z")
OPENING = re.compile(r"[^\W\d]+")
JOINS_CLOSE = re.compile(r"\S[-‐/–—]\Z")
CONJUNCTIONS = frozenset(
    {"and", "or", "to", "und", "oder", "bzw", "og", "eller", "och", "e", "o", "et", "ou", "és", "vagy"}
)


class Joiner:
    def __init__(self, lines: Sequence[Line], document: Document) -> None:
        self._document = document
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
            if halves and halves[1] in CONJUNCTIONS and self._is_one_word(*halves) is None:  # "left- and right-hand"
                runs.append(Run(" "))
            elif halves and self._drops_hyphen(*halves, before[-1], line.page):
                runs[-1] = runs[-1]._replace(text=runs[-1].text[:-1])
            elif before and not JOINS_CLOSE.search(before[-2:]):
                runs.append(Run(" "))
            runs += line.runs
            before = words
        return runs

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
            message = say("A word broken at the end of a line was read as “%(word)s”.", word=word)
            self._document.remarks.append(Remark("info", f"page {page}", message, f"{start}- {end}"))
        return drops


def _halves(before: str, after: str) -> tuple[str, str] | None:
    start = BROKEN.search(before[-60:]) if before[-1:] in "-‐" else None
    end = OPENING.match(after)
    return (start[1], end[0]) if start and end else None
