"""Says where a block stands: on the pages as they are shown, and where its lines begin in its text."""

import re
from collections.abc import Iterable, Sequence

from rulebook.importing.blocks import Spot
from rulebook.importing.pdf.lines import Box, Sheet, box_around

LETTERS = re.compile(r"\\\W|</?(?:su[bp]|[bius])>|!\[\]\(image:\w+\)|([^\W_]+)")
NO_LETTERS = re.compile(r"[\W_]+")


def spots_of(boxes: Iterable[tuple[int, Box]], sheets: Sequence[Sheet]) -> list[Spot]:
    by_page: dict[int, list[Box]] = {}
    for page, box in boxes:
        by_page.setdefault(page, []).append(box)
    return [_spot(box_around(own), sheets[page - 1]) for page, own in sorted(by_page.items())]


def line_starts(markdown: str, lines: Sequence[str]) -> list[int]:
    """Counts letters and figures back from the end, as the text has gained marks and may have lost its number."""
    if len(lines) < 2:
        return []
    letters: list[int] = []
    for found in LETTERS.finditer(markdown):
        letters += range(*found.span(1))
    starts: set[int] = set()
    before = len(letters)
    for line in lines[:0:-1]:
        before -= len(NO_LETTERS.sub("", line))
        if 0 < before < len(letters):
            space = markdown.find(" ", letters[before - 1], letters[before])
            starts.add(space + 1 or letters[before])
    return sorted(starts)


def _spot(box: Box, sheet: Sheet) -> Spot:
    edges = box.left / sheet.width, box.top / sheet.height, box.right / sheet.width, box.bottom / sheet.height
    for _ in range(sheet.quarter_turns):
        edges = 1 - edges[3], edges[0], 1 - edges[1], edges[2]
    return Spot(sheet.number, *(round(min(max(edge, 0), 1), 4) for edge in edges))
