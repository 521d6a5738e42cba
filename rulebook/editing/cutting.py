"""Cuts rule text in two and joins it, so that every word reads, and is set, as it was before."""

import re
from collections.abc import Iterator
from textwrap import dedent

from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.blocks import BULLET, parse_text
from rulebook.text.render import plain_text

TAGS = ("b", "strong", "i", "em", "u", "s", "del", "sub", "sup")
MARKS = [*((mark, mark) for mark in ("**", "*", "***", "__", "_", "~~", "`")), *((f"<{t}>", f"</{t}>") for t in TAGS)]
BREAK_AT_EDGE = re.compile(r"\A(?:\s*<br ?/?>)+|(?:<br ?/?>\s*|(?<!\\)\\\n\s*)+\Z")
DIVIDER = re.compile(r"[ |:-]*-[ |:-]*")

Sign = tuple[str, tuple[str, ...], str, str, bool]


def cut_text(text: str, at: int) -> tuple[str, str]:
    """Emphasis that runs across the cut is closed and opened again. A table's lower part gets its header too."""
    if not 0 <= at <= len(text):
        raise Refused(say("That place is not in the rule's text."))
    line = text.rfind("\n", 0, at) + 1
    if re.fullmatch(r" *(?:[-*•]|#+) +", text[line:at]):  # a bullet goes with its words
        at = line
    before, after = BREAK_AT_EDGE.sub("", text[:at]).rstrip(), _flush(text, at)
    whole = _signs(text)
    for first, second in _mended(before, after):
        if _signs(first) + _signs(second) == whole:
            return first, second
    header = _table_header(text, at)
    if header and _signs(before) + _signs(header + after)[len(_signs(header)) :] == whole:
        return before, header + after
    raise Refused(
        say(
            "The text cannot be cut before “%(words)s”: that is inside a picture, a link, a table's row or a "
            "counted list. Choose a place before or after it.",
            words=" ".join(after.split())[:30],
        )
    )


def joined_text(text: str, more: str, run_on: bool) -> str:
    """A list or a table is never run into a sentence, nor is a text whose marks would then pair with the other's."""
    if not text or not more:
        return text or more
    ends, opens = ([block.kind for block in parse_text(part)] for part in (text, more))
    can_run_on = run_on and ends[-1:] in (["paragraph"], ["item"]) and opens[:1] == ["paragraph"]
    apart = _signs(text) + _signs(more)
    for gap in (" ", "\n\n") if can_run_on else ("\n\n",):
        if _signs(text + gap + more) == apart:
            return text + gap + more
    raise Refused(
        say("Joined, the two texts would not read as they do now: a list would be counted anew. Edit one first.")
    )


def first_word(text: str) -> str:
    """As a number: without the full stop that follows it in a list."""
    return "".join(plain_text(text).split()[:1]).removesuffix(".")


def without_number(text: str, number: str) -> str:
    """The text after `number`, if it opens with that. Otherwise all of it."""
    if not number:
        return text
    spelt = r"[\s*_\\]*".join(map(re.escape, number.replace(" ", "")))
    ends = r"(?!\.?\d)" if number[-1].isdigit() else r"(?![a-z])"
    opening = re.match(rf"(?:#+ +)?[*_]*{spelt}{ends}(?:\\?\.)?(?:[*_]+(?=\s|$))?", text)
    return cut_text(text, opening.end())[1] if opening else text


def as_title(line: str) -> str:
    """A title is plain words, so a line that would lose its meaning as such is refused."""
    blocks = parse_text(line)
    runs = [run for block in blocks for cell in block.cells for run in cell]
    if any(block.is_row for block in blocks) or any(
        run.image or run.href or {"s", "sub", "sup"} & set(run.styles) for run in runs
    ):
        raise Refused(say("A heading cannot hold a picture, a link, a table, or raised, lowered or struck words."))
    return " ".join(plain_text(line).split())


def _flush(text: str, at: int) -> str:
    """What follows `at`, moved to the left margin."""
    start = text.rfind("\n", 0, at) + 1
    rest = text[at:] if text[start:at].strip() else dedent(text[start:])
    return BREAK_AT_EDGE.sub("", rest).strip()


def _mended(before: str, after: str) -> Iterator[tuple[str, str]]:
    yield before, after
    yield before, f"\\{after}"  # a dash in mid-sentence is not to become a bullet
    for opening, closing in MARKS:
        if before.endswith(opening):
            yield before.removesuffix(opening).rstrip(), opening + after
        if after.startswith(closing):
            yield before + closing, after.removeprefix(closing).lstrip()
        if opening in before and closing in after:
            yield before + closing, opening + after


def _table_header(text: str, at: int) -> str:
    """The header and divider of the table in which a row, other than the first, begins at `at`."""
    lines = text[:at].rpartition("\n\n")[2].split("\n")
    divider = next((i for i, line in enumerate(lines[:-2]) if i and "|" in line and DIVIDER.fullmatch(line)), None)
    return "" if divider is None or lines[-1].strip() else f"{lines[divider - 1]}\n{lines[divider]}\n"


def _signs(text: str) -> list[Sign]:
    """Each character that a reader sees, and each picture, with how it is set."""
    signs: list[Sign] = []
    for block in parse_text(text):
        signs += [(character, (), "", "", False) for character in block.marker if character != BULLET]
        for run in (run for cell in block.cells for run in cell):
            shown = [run.text] if run.image else "".join(run.text.split())
            signs += [(each, run.styles, run.href, run.image, block.is_row) for each in shown]
    return signs
