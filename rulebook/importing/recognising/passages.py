"""The stretch of a document that makes one rule: its number, what it opens with, its text and its boxes."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise

from rulebook.dates import parse_date
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.pieces import Piece
from rulebook.importing.rule_numbers import Number, split_number
from rulebook.importing.typed.wrapping import expects_number
from rulebook.importing.vocabulary import CHANGE_BOX, UNITS
from rulebook.importing.wording import ends_sentence, is_deleted, looks_like_title, starts_small, starts_with_amount
from rulebook.refusals import Refused

BOX_SIGN = re.compile(r"\d[*_]* ?:")  # quick to look for in every paragraph
SENTENCE_END = re.compile(r"(?:[.!?]|Deleted)[*_~”)]* \Z|<br>\Z")


@dataclass(slots=True)
class Box:
    date: date
    blocks: list[Block] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Passage:
    place: str
    number: Number | None = None
    body: list[Block] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    level: int = 0  # the rank of a heading that the document marks as one
    cell: str = ""
    is_quoting: bool = False  # it holds headings of another document
    kind: str = ""  # where the document labels it
    announced: str = ""  # the kind that a line such as "PROCEDURE" before it promises
    title: str = ""
    roles: tuple[str, ...] = ()

    @property
    def last_blocks(self) -> list[Block]:
        return self.boxes[-1].blocks if self.boxes else self.body

    @property
    def is_serial(self) -> bool:
        """Its number says nothing of where it stands."""
        return self.number is not None and self.number.scheme in ("prefixed", "whole")


def passages_of(pieces: list[Piece], manuscript: Manuscript) -> list[Passage]:
    """The first one holds whatever stands before the first number or heading."""
    passages = [Passage(pieces[0].block.place if pieces else "")]
    bullet: Block | None = None  # the list item that the rule began as
    was_indented = False
    for piece, after in zip(pieces, [*pieces[1:], None], strict=False):
        block, passage = piece.block, passages[-1]
        if after and _is_page_number(piece, passage, after.block):
            manuscript.warn(block.place, "This figure in mid-sentence was taken for a page number.", block.text)
            passage.comments += block.comments
            continue
        if block.kind == "heading" and not piece.number and passage.number and _is_numbered_elsewhere(block):
            passage.is_quoting = True
        if _repeats_number(piece, passage):
            _add(passage, block, manuscript)
        elif piece.number or (block.kind == "heading" and not passage.is_quoting and not CHANGE_BOX.match(block.text)):
            text = piece.number.rest if piece.number else block.text
            passage = Passage(block.place, piece.number, cell=piece.cell)
            passage.level = max(block.level, 1) if block.kind == "heading" else 0
            passage.level = 0 if passage.is_serial and not text else passage.level  # only the number is set large
            passages.append(passage)
            bullet = block if block.kind == "item" else None
            if text:
                _add(passage, Block("paragraph", block.place, text), manuscript)
        else:
            _add(passage, _inside(block, bullet, was_indented), manuscript)
        was_indented = bullet is not None and block.level > bullet.level
        passage.comments += block.comments
    return passages


def _is_page_number(piece: Piece, passage: Passage, after: Block) -> bool:
    block = piece.block
    if piece.number or block.kind != "paragraph" or not (block.text.isdecimal() and len(block.text) < 4):
        return False
    is_inside = bool(passage.last_blocks) and _is_broken_off(passage.last_blocks[-1], after)
    return is_inside and not UNITS.match(after.text)


def _repeats_number(piece: Piece, passage: Passage) -> bool:
    """A change box may show the whole rule, number and all."""
    is_same = piece.number and passage.number and piece.number.text == passage.number.text
    return bool(is_same and passage.boxes and not passage.last_blocks)


def _is_numbered_elsewhere(heading: Block) -> bool:
    number = split_number(heading.text)
    return number is not None and number.scheme == "whole" and len(number.text) < 4


def _inside(block: Block, bullet: Block | None, was_indented: bool) -> Block:
    """What is indented under a bulleted rule moves out with it."""
    if bullet is None or block.kind not in ("item", "paragraph"):
        return block
    if block.level > bullet.level:
        return replace(block, level=block.level - bullet.level - 1)
    if block.marker == bullet.marker and was_indented:
        return replace(block, kind="paragraph", marker="", level=0)
    return replace(block, level=0)


def _add(passage: Passage, block: Block, manuscript: Manuscript) -> None:
    """A converter may have run a box into the paragraph before it."""
    inside = CHANGE_BOX.finditer(block.text) if block.kind != "table" and BOX_SIGN.search(block.text) else ()
    starts = [
        box.start()
        for box in inside
        if re.search("(?i) pe?r.*:", box[0]) and SENTENCE_END.search(block.text[: box.start()][-9:])
    ]
    for start, end in pairwise([0, *starts, len(block.text)]) if starts else ():
        part = Block("paragraph", block.place) if start else block
        _add_whole(passage, replace(part, text=block.text[start:end].strip().removesuffix("<br>")), manuscript)
    if not starts:
        _add_whole(passage, block, manuscript)


def _add_whole(passage: Passage, block: Block, manuscript: Manuscript) -> None:
    is_bulleted = block.kind == "item" and block.marker == "-"
    if (block.kind in ("paragraph", "heading") or is_bulleted) and (box := CHANGE_BOX.match(block.text)):
        try:
            passage.boxes.append(Box(parse_date(re.sub(r"(?<=\d[./-]) (?=\d)", "", re.sub("[–‑]", "-", box["date"])))))
        except Refused as refusal:
            manuscript.warn(block.place, f"This change box stays in the rule's text. {refusal}", block.text)
        else:
            block = Block("paragraph", block.place, block.text[box.end() :])
            if not block.text:
                return
    blocks = passage.last_blocks
    if blocks and not (passage.level and len(blocks) == 1) and _is_broken_off(blocks[-1], block):
        blocks[-1] = replace(blocks[-1], text=f"{blocks[-1].text} {block.text}")
    else:
        blocks.append(block)


def _is_broken_off(before: Block, block: Block) -> bool:
    """A sentence that a page break cut in two."""
    is_unfinished = " " in before.text and expects_number(before.text)
    return (
        before.kind == block.kind == "paragraph"
        and (starts_small(block.text) or (is_unfinished and (block.text.isdecimal() or starts_with_amount(block.text))))
        and not (ends_sentence(before.text) or is_deleted(before.text))
        and (is_unfinished or not looks_like_title(before.text, 4))
    )
