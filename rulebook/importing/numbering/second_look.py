"""Numbers that a reader left inside a paragraph. They are looked for where the chosen ones leave room for them."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rulebook.importing.blocks import Block
from rulebook.importing.number_paths import Path, follows, position_of
from rulebook.importing.numbering.pieces import Piece, words_after
from rulebook.importing.rule_numbers import Number, split_number
from rulebook.importing.vocabulary import UNITS
from rulebook.importing.wording import ends_sentence, expects_number, is_deleted, looks_like_title, opening

WORD_START = re.compile(r"(?:(?<=[ >])|(?<=[。；]))(?=[*_]*(?:[\d(§第]|[A-Z][A-Za-z.]{0,8} ?\d))")
TOUCHING = re.compile(r"[A-Z]{0,3}\d+(?:\.\d+)+(?=[A-Z])")


def look_again(pieces: list[Piece]) -> list[Piece]:
    """The pieces' numbers are chosen, and their blocks hold only the words after the number."""
    following: dict[Piece, Piece] = {}
    latest: dict[tuple[str, Piece | None], Piece] = {}
    for piece in pieces:
        if piece.number and not piece.is_serial:
            key = position_of(piece.number).track, piece.above
            following |= {latest[key]: piece} if key in latest else {}
            latest[key] = piece
    found: list[Piece] = []
    lasts: list[Piece] = []  # the innermost number, and those that it is counted within
    for piece in pieces:
        if piece.number:
            lasts = [last for last in (piece, piece.above) if last and last.number and not last.is_serial]
        if not (piece.block.line_starts or any(_has_gap(last, following.get(last)) for last in lasts)):
            found.append(piece)
            continue
        while part := next(filter(None, (_next_in(piece, last, following.get(last)) for last in lasts)), None):
            last, new = part
            found.append(piece)
            following |= {new: following[last]} if last in following else {}
            piece, lasts = new, [new, *lasts[lasts.index(last) + 1 :]]
        found.append(piece)
    return found


def _has_gap(last: Piece, ahead: Piece | None) -> bool:
    if not (last.number and ahead and ahead.number):
        return False
    before, beyond = position_of(last.number).path, position_of(ahead.number).path
    return beyond > before and not follows(before, beyond)


def _next_in(piece: Piece, last: Piece, ahead: Piece | None) -> tuple[Piece, Piece] | None:
    """Cuts the piece short before the number that comes straight after `last`, if it holds that."""
    block = piece.block
    if not last.number or block.kind == "table":
        return None
    before = position_of(last.number)
    beyond: Path = position_of(ahead.number).path if ahead and ahead.number else ()
    is_gap = _has_gap(last, ahead)
    for at, number in _openings(block, is_gap, is_numbered=piece.number is not None):
        position, head = position_of(number), block.text[:at].removesuffix("<br>").rstrip()
        is_next = position.track == before.track and follows(before.path, position.path)
        is_title_of_next = beyond == (*position.path, 1) and at in block.line_starts and looks_like_title(number.rest)
        fits = is_next and not before.path < beyond <= position.path
        if fits and (is_title_of_next or _begins_rule(block, at, head, number, is_gap)):
            piece.block = replace(block, text=head, line_starts=[])
            name = last.name.removesuffix(last.number.text) + number.text
            tail = replace(words_after(number, block), kind="paragraph", marker="", level=0, comments=[])
            return last, Piece(tail, number, name=name, family=last.family, above=last.above)
    return None


def _begins_rule(block: Block, at: int, head: str, number: Number, is_gap: bool) -> bool:
    """It takes two of three signs: a gap in the numbers, the start of a line, and the end of a sentence before it."""
    first = opening(number.rest)[:1]
    if not first.isalpha() or first.islower() or UNITS.match(number.rest) or expects_number(head):
        return False
    is_short = number.scheme in ("whole", "bracketed")
    if head.count("**") % 2 or (is_short and (head.endswith(":") or not is_gap)):  # in a title, or a list's item
        return False
    is_after_end = not head or ends_sentence(head) or looks_like_title(head) or is_deleted(head)
    return is_gap + (at in block.line_starts) + is_after_end >= 2


def _openings(block: Block, is_gap: bool, *, is_numbered: bool) -> Iterator[tuple[int, Number]]:
    starts = set(block.line_starts)
    if is_gap:
        starts |= {found.start() for found in WORD_START.finditer(block.text)} | (set() if is_numbered else {0})
    for at in sorted(starts):
        text = block.text[at:]
        if is_gap and (touching := TOUCHING.match(text)):  # 4.2A train…
            text = f"{touching[0]} {text[touching.end() :]}"
        if number := split_number(text):
            yield at, number
