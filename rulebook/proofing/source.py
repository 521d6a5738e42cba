"""The part of an imported file that is shown beside a rule: pages of a PDF, or else the file's paragraphs."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from rulebook.editing.doubts import sources_of
from rulebook.editing.following import shared_letters
from rulebook.importing.keeping import chapter_of
from rulebook.models import Edition
from rulebook.models.imports import ImportedSource, KeptDoubt, SourcePdf
from rulebook.outline import Entry, Outline

PAGES_AT_ONCE = 3
BLOCKS_AROUND = 12
MOST_BLOCKS = 150
MARGIN = 0.004  # around a mark, as a fraction of the page

Stress = Literal["doubt", "rule", "other"]


class Piece(NamedTuple):
    """A block of the source."""

    place: str
    text: str
    spots: list[list[Any]]
    rule_id: int | None
    stress: Stress


class Mark(NamedTuple):
    box: tuple[str, ...]  # left, top, width and height, in hundredths of the page
    rule_id: int | None
    stress: Stress


@dataclass
class Excerpt:
    source: ImportedSource
    is_placed: bool  # whether the rule is in it, rather than only its neighbours
    pdf: SourcePdf | None = None
    pages: dict[int, list[Mark]] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)


def excerpt_for(
    edition: Edition, outline: Outline, entry: Entry | None, doubt: KeptDoubt | None, page: int | None = None
) -> Excerpt | None:
    """From the latest file that had the rule. `page` asks for another page of a PDF than the rule's own."""
    rule_id = doubt.rule_id if doubt else entry.rule_id if entry else 0
    source = sources_of(edition).filter(origins__has_key=str(rule_id)).first() or sources_of(edition).first()
    if source is None:
        return None
    blocks, own = _blocks(source.pk, source.at), source.origins.get(str(rule_id), [])
    doubted = _doubted(blocks, own, doubt)
    owners = {index: int(each) for each, indexes in source.origins.items() for index in indexes}
    stresses: dict[int, Stress] = {index: "doubt" if index in doubted else "rule" for index in own}

    def pieces(indexes: Iterable[int]) -> list[Piece]:
        return [Piece(*blocks[i], owners.get(i), stresses.get(i, "other")) for i in indexes]  # type: ignore[call-arg]

    anchor = min(doubted or own or _before(source, outline, entry))
    excerpt = Excerpt(source, is_placed=bool(own))
    chapter = chapter_of(blocks[anchor][0])
    excerpt.pdf = pdf = source.pdfs.filter(chapter=chapter).defer("data").first() if blocks[anchor][2] else None
    if pdf is None:
        end = min(max(anchor, *own, 0), anchor + MOST_BLOCKS) + BLOCKS_AROUND + 1
        excerpt.pieces = pieces(range(max(anchor - BLOCKS_AROUND, 0), min(end, len(blocks))))
        return excerpt
    in_pdf = {index for index, block in enumerate(blocks) if chapter_of(block[0]) == chapter}
    numbers = [page] if page else _pages(pieces(in_pdf.intersection(own)), blocks[anchor][2][0][0], doubt)
    excerpt.pages = {number: [] for number in numbers if 1 <= number <= pdf.pages} or {1: []}
    on_them = (index for index in sorted(in_pdf) if any(spot[0] in excerpt.pages for spot in blocks[index][2]))
    for piece in pieces(on_them):
        for number, *edges in piece.spots:
            excerpt.pages.get(number, []).append(Mark(_box(*edges), piece.rule_id, piece.stress))
    return excerpt


@lru_cache(maxsize=4)
def _blocks(source_id: int, at: datetime) -> list[list[Any]]:
    """They never change. `at` tells apart two sources that a restore gave one id."""
    blocks: list[list[Any]] = json.loads(ImportedSource.objects.values_list("blocks", flat=True).get(pk=source_id))
    return blocks


def _doubted(blocks: list[list[Any]], own: list[int], doubt: KeptDoubt | None) -> list[int]:
    """The block of the rule that has the doubt's words."""
    shares = {index: shared_letters(doubt.words[:200], blocks[index][1]) for index in own} if doubt else {}
    return [max(shares, key=shares.__getitem__)] if max(shares.values(), default=0) > 0.5 else []


def _before(source: ImportedSource, outline: Outline, entry: Entry | None) -> list[int]:
    """Where the last rule before this one that came from the file ends."""
    earlier = reversed(outline.entries[: entry.index] if entry else [])
    return next((found[-1:] for each in earlier if (found := source.origins.get(str(each.rule_id)))), [0])


def _pages(own: list[Piece], anchor: int, doubt: KeptDoubt | None) -> list[int]:
    """The page that the doubt names, and the rule's own pages that are nearest to it."""
    named = re.search(r"\bpage (\d{1,5})$", doubt.place) if doubt else None
    first = int(named[1]) if named else anchor
    numbers = {first, *(spot[0] for piece in own for spot in piece.spots)}
    return sorted(sorted(numbers, key=lambda number: (abs(number - first), -number))[:PAGES_AT_ONCE])


def _box(left: float, top: float, right: float, bottom: float) -> tuple[str, ...]:
    box = (left - 2 * MARGIN, top - MARGIN, right - left + 4 * MARGIN, bottom - top + 2 * MARGIN)
    return tuple(f"{100 * each:.2f}" for each in box)
