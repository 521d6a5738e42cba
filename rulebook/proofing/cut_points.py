"""The places in a rule's text at which an author may choose to split it."""

import re
from typing import NamedTuple

from rulebook.importing.rule_numbers import example_number

# A picture or a link, a table's row, or a word. Scripts without spaces, and numbers that touch, part after a stop.
WORD = re.compile(r"!?\[[^\]\n]*\]\([^)\s]*\)\S*|^\|.*|\S+?(?:[。；：！？]|(?<=[a-z]\.)(?=\**\d)|(?!\S))", re.MULTILINE)
PICTURE = re.compile(r"!\[([^\]\n]*)\]\(image:\w+\)")
MARKS = re.compile(r"\*{2,3}|^\*(?=\S)|(?<=\S)\*$|\\(?=\W)|^#+$")
TABLE_RULE = re.compile(r"\|[ |:]*-[ |:-]*")
MOST_WORDS = 1500


class CutPoint(NamedTuple):
    at: int
    words: str  # up to the next
    number: str  # what a rule that began here would seem to be numbered


def cut_points(text: str) -> list[list[CutPoint]]:
    """Line by line. In a very long text only lines, sentences and numbers begin one."""
    words = [word for word in WORD.finditer(text) if not TABLE_RULE.fullmatch(word[0])]
    lines: list[list[CutPoint]] = []
    for before, word in zip([None, *words], words, strict=False):
        shown = MARKS.sub("", PICTURE.sub(r"▣ \1", word[0])) or word[0]
        number = _number_in(shown)
        if before is None or "\n" in text[before.end() : word.start()]:
            lines.append([CutPoint(word.start(), shown, number)])
        elif len(words) <= MOST_WORDS or number or before[0][-1] in ".:!?。":
            lines[-1].append(CutPoint(word.start(), shown, number))
        else:
            lines[-1][-1] = lines[-1][-1]._replace(words=f"{lines[-1][-1].words} {shown}")
    return lines


def _number_in(word: str) -> str:
    """A bare figure is more often a speed or a count, and moving it to the margin would take it from its sentence."""
    number = word.removesuffix(".")
    return number if len(re.findall(r"\w+", number)) > 1 and re.search(r"\d", number) and example_number(number) else ""
