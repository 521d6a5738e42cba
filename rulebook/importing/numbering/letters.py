"""Covering letters bound in after a book's last module. They are no part of it, and their numbers only cite."""

import re
from dataclasses import replace

from rulebook.content import fold
from rulebook.importing.blocks import Doubt
from rulebook.importing.number_paths import follows, position_of
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.vocabulary import any_of, words
from rulebook.importing.wording import bare, ends_sentence, is_bold, looks_like_title
from rulebook.languages.saying import say

SALUTATION = re.compile(rf"(?:{any_of(words('salutations')) or '(?!)'})\b")
LONGEST_LETTERHEAD = 15  # lines


def with_letters_apart(pieces: list[Piece]) -> list[Piece]:
    """Each letter's subject becomes a heading that stands under nothing."""
    module = pieces[-1].module if pieces else None
    own = range(pieces.index(module) + 2, len(pieces)) if module else range(0)
    subjects = [at - 1 for at in own if _is_salutation(pieces[at]) and _is_subject(pieces[at - 1])]
    if not subjects or _counts_on(pieces[own[0] - 1 : subjects[0]], pieces[subjects[0] :]):
        return pieces
    start = first = subjects[0]
    while first - start < LONGEST_LETTERHEAD and start > own[0] and _is_letterhead(pieces[start - 1]):
        start -= 1
    for piece in pieces[start:]:
        piece.number = piece.module = None
    for subject in (pieces[at] for at in subjects):
        subject.block, subject.stands_alone = replace(subject.block, kind="heading", level=1), True
    subject = pieces[first]
    message = say("This was taken for a letter, which is no part of the module before it. Check where it begins.")
    subject.doubts.append(Doubt("heading", subject.block.place, message, bare(subject.block.text)))
    return [*pieces[:start], subject, *pieces[start:first], *pieces[first + 1 :]]


def _is_salutation(piece: Piece) -> bool:
    return bool(SALUTATION.match(fold(piece.block.text[:60].lstrip("*"))))


def _is_subject(piece: Piece) -> bool:
    return piece.block.kind == "heading" or (not piece.number and looks_like_title(piece.block.text, 20))


def _is_letterhead(piece: Piece) -> bool:
    block = piece.block
    return block.kind == "paragraph" and not (block.marker or ends_sentence(block.text) or is_bold(block.text))


def _counts_on(before: list[Piece], after: list[Piece]) -> bool:
    """A module may show a model letter, and then go on."""
    last = {position_of(p.number).track: position_of(p.number).path for p in before if p.number}
    following = (position_of(piece.number) for piece in after if piece.number and not piece.block.rows)
    return any(each.track in last and follows(last[each.track], each.path) for each in [*following][:1])
