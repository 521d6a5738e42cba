"""Tells headings from the text by their type, and from lines that are only stressed by what they say and adjoin."""

import re
from collections.abc import Collection

from rulebook.importing.pdf.labels import MARKER, opens_with_number
from rulebook.importing.pdf.lines import Line
from rulebook.importing.pdf.paragraphs import Setting
from rulebook.importing.vocabulary import CAPTION, CHANGE_BOX, MODALS
from rulebook.importing.wording import ends_sentence, starts_small

LONGEST_HEADING = 200
COMMAND = re.compile(rf"\b(?:{MODALS})\b.|[!,]\Z", re.IGNORECASE)


def headings_among(paragraphs: list[list[Line]], setting: Setting, numbered: Collection[Line]) -> set[Line]:
    """The first line of each."""
    found: set[Line] = set()
    for at, lines in enumerate(paragraphs):
        first = lines[0]
        if not first.stretches or (first.size <= 1.12 * setting.size and not first.is_bold):
            continue
        words = " ".join(line.words for line in lines)
        is_numbered = first in numbered or opens_with_number(words)
        if not _is_set_as_heading(lines, words, setting, is_numbered):
            continue
        before = paragraphs[at - 1][-1] if at and paragraphs[at - 1][0] not in found else None
        after = paragraphs[at + 1][0] if at + 1 < len(paragraphs) else None
        if is_numbered or first.size > 1.35 * setting.size or not _is_only_stressed(lines, words, before, after):
            found.add(first)
    return found


def _is_set_as_heading(lines: list[Line], words: str, setting: Setting, is_numbered: bool) -> bool:
    if len(words) > LONGEST_HEADING or CHANGE_BOX.match(words) or CAPTION.match(words):
        return False
    if lines[0].size > 1.12 * setting.size:
        return any(map(str.isalnum, words)) and not (words.endswith(".") and len(words.split()) > 6)
    is_title = not ends_sentence(words.rstrip("?")) and not starts_small(words) and any(map(str.isalpha, words))
    is_set_off = all(line.is_bold for line in lines) and lines[0].size >= 0.98 * setting.size
    return is_title and is_set_off and (is_numbered or not MARKER.match(words))


def _is_only_stressed(lines: list[Line], words: str, before: Line | None, after: Line | None) -> bool:
    """It gives an order, finishes a sentence, has nothing under it, or clings to the text above."""
    first, last = lines[0], lines[-1]
    if before is None:
        return False
    if COMMAND.search(words) or before.words.endswith((":", ",")) or after is None:
        return True
    if not (before.stretches and after.stretches):
        return False
    if starts_small(after.words) and not MARKER.match(after.words):
        return True
    is_on_one_page = before.page == after.page and before.base < first.base <= last.base < after.base
    return is_on_one_page and first.base - before.base < after.base - last.base - 0.4 * first.size
