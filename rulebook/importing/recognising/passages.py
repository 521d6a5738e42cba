"""The stretch of a document that makes one rule: its number, what it opens with, its text and its boxes."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise

from rulebook.dates import parse_date
from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.rule_numbers import Number, parts_of, split_number
from rulebook.importing.vocabulary import CHANGE_BOX, UNITS
from rulebook.importing.wording import (
    OBLIGES,
    bare,
    ends_sentence,
    expects_number,
    is_deleted,
    is_unfinished,
    leads_into_number,
    looks_like_title,
    starts_small,
    starts_with_amount,
)
from rulebook.languages.retelling import joined, reason_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused

ITEM = re.compile(r"\(?(?:[a-z]{1,4}|\d{1,2})\) ")  # typed, where the file has no list
BOX_SIGN = re.compile(r"\d[*_]* ?:")  # quick to look for in every paragraph
SENTENCE_END = re.compile(r"(?:[.!?]|Deleted)[*_~”)]* \Z|<br>\Z")


@dataclass(slots=True)
class Box:
    date: date
    blocks: list[Block] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Passage:
    place: str
    origin: int = 0  # the block that it begins with
    piece: Piece | None = None  # and its number there
    body: list[Block] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    level: int = 0  # the rank of a heading that the document marks as one
    cell: str = ""
    stands_alone: bool = False  # a heading that is under no other, and has no numbers under it
    is_quoting: bool = False  # it holds headings of another document
    kind: str = ""  # where the document labels it
    announced: str = ""  # the kind that a line such as "PROCEDURE" before it promises
    title: str = ""
    roles: tuple[str, ...] = ()

    @property
    def number(self) -> Number | None:
        return self.piece.number if self.piece else None

    @property
    def parts(self) -> tuple[str, ...]:
        """Of its number. 4.0 is the head of 4.1, as 4 would be."""
        parts = parts_of(self.number.text) if self.number else ()
        return parts[:-1] if parts[1:] and parts[-1] == "0" and not self.is_serial else parts

    @property
    def family(self) -> str:
        return self.piece.family if self.piece else ""

    @property
    def is_serial(self) -> bool:
        """Its number says nothing of where it stands."""
        return self.piece is not None and self.piece.is_serial

    @property
    def last_blocks(self) -> list[Block]:
        return self.boxes[-1].blocks if self.boxes else self.body

    @property
    def first_words(self) -> str:
        return self.body[0].text if self.body and self.body[0].kind == "paragraph" else ""

    def without(self, length: int) -> list[Block]:
        """Its body without so many of its first characters."""
        first, *others = self.body
        rest = first.text[length:].strip()
        return [replace(first, text=rest), *others] if rest else others

    def heads(self, other: "Passage | None") -> bool:
        """Whether the other's number puts it under this one."""
        if not (other and other.piece and other.number and self.number):
            return False
        own, parts = self.parts, other.parts
        return other.piece.above is self.piece or (len(own) < len(parts) and parts[: len(own)] == own)


def heading_of(block: Block) -> Passage:
    """For a line that turns out to be a heading without a number."""
    return Passage(block.place, block.origin, title=bare(block.text), kind="heading")


def passages_of(pieces: list[Piece], manuscript: Manuscript) -> list[Passage]:
    """The first one holds whatever stands before the first number or heading."""
    passages = [Passage(pieces[0].block.place, pieces[0].block.origin) if pieces else Passage("")]
    bullet: Block | None = None  # the list item that the rule began as
    was_indented = False
    for piece, after in zip(pieces, [*pieces[1:], None], strict=False):
        block, passage = piece.block, passages[-1]
        if after and _is_page_number(piece, passage, after.block):
            message = say("This figure in mid-sentence was taken for a page number.")
            manuscript.warn(block.place, message, block.text)
            passage.doubts.append(Doubt("furniture", block.place, message, block.text))
            passage.comments += block.comments
            continue
        if block.kind == "heading" and not (piece.number or piece.stands_alone):
            block = _as_meant(block, passage)
        if _repeats_number(piece, passage):
            _add(passage, replace(block, text=f"{piece.name} {block.text}", marker=""), manuscript)
        elif (
            piece.number
            or piece.stands_alone
            or (block.kind == "heading" and not passage.is_quoting and not CHANGE_BOX.match(block.text))
        ):
            passage = Passage(block.place, block.origin, piece if piece.number else None, cell=piece.cell)
            is_marked = block.kind == "heading" and piece.family != "paragraph"
            # A serial number may be all that is set large.
            passage.level = max(block.level, 1) if is_marked and (block.text or not piece.is_serial) else 0
            passage.stands_alone = piece.stands_alone
            passage.doubts += piece.doubts
            passages.append(passage)
            bullet = block if block.kind == "item" else None
            if text := block.text if piece.number else f"{block.marker} {block.text}".strip():
                _add(passage, Block("paragraph", block.place, text, origin=block.origin), manuscript)
        elif piece.is_broken_off and passage.last_blocks and _was_wrapped(passage, block):
            before = passage.last_blocks[-1]
            passage.last_blocks[-1] = replace(before, text=f"{before.text} {block.text}")
        else:
            _add(passage, _inside(block, bullet, was_indented), manuscript)
        was_indented = bullet is not None and block.level > bullet.level
        passage.comments += block.comments
    return passages


def _as_meant(heading: Block, passage: Passage) -> Block:
    """Converters make headings of stressed lines, and of lines that only begin like a number."""
    text = heading.text
    if passage.number and (number := split_number(text)) and number.scheme == "whole" and len(number.text) < 4:
        passage.is_quoting = True
    is_sentence = text.endswith(("。", "!")) or (text.endswith(".") and bool(OBLIGES.search(text)))
    goes_on = starts_small(text) and bool(passage.last_blocks) and _is_unfinished(passage.last_blocks[-1])
    if passage.number and (is_sentence or goes_on) and not heading.marker:
        return replace(heading, kind="paragraph", level=0)
    return heading


def _is_page_number(piece: Piece, passage: Passage, after: Block) -> bool:
    block = piece.block
    if piece.number or block.kind != "paragraph" or not (block.text.isdecimal() and len(block.text) < 4):
        return False
    is_inside = bool(passage.last_blocks) and _is_broken_off(passage.last_blocks[-1], after)
    return is_inside and not UNITS.match(after.text)


def _repeats_number(piece: Piece, passage: Passage) -> bool:
    """A change box may show the whole rule, number and all."""
    return bool(passage.piece and piece.name == passage.piece.name and passage.boxes and not passage.last_blocks)


def _was_wrapped(passage: Passage, block: Block) -> bool:
    """As "…nach" and "§ 1 Absatz 2" may be."""
    before = passage.last_blocks[-1]
    is_title = passage.level and len(passage.last_blocks) == 1
    is_prose = block.kind == "paragraph" and before.kind in ("paragraph", "item") and not ITEM.match(block.text)
    return is_prose and not is_title and leads_into_number(before.text)


def _is_unfinished(block: Block) -> bool:
    return block.kind in ("paragraph", "item") and is_unfinished(block.text)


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
        part = Block("paragraph", block.place, origin=block.origin) if start else block
        _add_whole(passage, replace(part, text=block.text[start:end].strip().removesuffix("<br>")), manuscript)
    if not starts:
        _add_whole(passage, block, manuscript)


def _add_whole(passage: Passage, block: Block, manuscript: Manuscript) -> None:
    is_bulleted = block.kind == "item" and block.marker == "-"
    if (block.kind in ("paragraph", "heading") or is_bulleted) and (box := CHANGE_BOX.match(block.text)):
        try:
            passage.boxes.append(Box(parse_date(re.sub(r"(?<=\d[./-]) (?=\d)", "", re.sub("[–‑]", "-", box["date"])))))
        except Refused as refusal:
            message = joined([say("This change box stays in the rule's text."), reason_of(refusal)])
            manuscript.warn(block.place, message, block.text)
            passage.doubts.append(Doubt("box", block.place, message, block.text))
        else:
            block = Block("paragraph", block.place, block.text[box.end() :], origin=block.origin)
            if not block.text:
                return
    blocks = passage.last_blocks
    if blocks and not (passage.level and len(blocks) == 1) and _is_broken_off(blocks[-1], block):
        blocks[-1] = replace(blocks[-1], text=f"{blocks[-1].text} {block.text}")
    else:
        blocks.append(block)


def _is_broken_off(before: Block, block: Block) -> bool:
    """A sentence that a page break cut in two."""
    if block.kind != "paragraph" or ITEM.match(block.text) or ends_sentence(before.text) or is_deleted(before.text):
        return False
    if " " in before.text and expects_number(before.text):
        is_last_item = before.kind == "item" and before.text.endswith((" or", " and"))
        goes_on = starts_small(block.text) or block.text.isdecimal() or starts_with_amount(block.text)
        return before.kind in ("paragraph", "item") and goes_on and not is_last_item
    return before.kind == "paragraph" and starts_small(block.text) and not looks_like_title(before.text, 4)
