"""A typesetter prints a figure or table wherever there is room. It belongs to the rule that cites it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.vocabulary import any_of, words
from rulebook.importing.wording import bare, ends_sentence, looks_like_title
from rulebook.languages.saying import say

NAMES = words("captions")
LABEL = re.compile(rf"(?i)\b(?P<name>{any_of(NAMES)})(?:s|en)?\b\.? *(?P<number>[A-Z]?\d+(?:[.-]\d+)*)?")
ONLY_PICTURES = re.compile(r"(?:!\[[^\]]*\]\(image:\w+\) ?)+")
FURTHEST = 2  # pages
MOST_PARTS = 6  # of one figure, with their own small captions


class Moved(NamedTuple):
    origins: list[int]
    to: int  # the block that cites them
    doubt: Doubt


@dataclass(eq=False)
class Stretch:
    """The pieces from one number or heading up to the next."""

    pieces: list[Piece]

    def citing(self, label: tuple[str, str], captions: set[Piece]) -> Piece | None:
        own = (piece for piece in self.pieces if piece not in captions)
        return next((piece for piece in own if label in _labels_in(piece.block.text)), None)


def with_floats_placed(pieces: list[Piece], manuscript: Manuscript) -> tuple[list[Piece], list[Moved]]:
    """Only in a PDF: in any other file a figure stands where its author put it."""
    if not any(block.spots for block in manuscript.source[:20]):
        return pieces, []
    stretches = [Stretch([])]
    for piece in pieces:
        stretches += [Stretch([])] if piece.number or piece.block.kind == "heading" else []
        stretches[-1].pieces.append(piece)
    floats = [(stretch, *found) for stretch in stretches for found in _floats_in(stretch.pieces)]
    floating = {piece for _, _, parts in floats for piece in parts}
    uses = Counter(_labels_in(caption.block.text)[0] for _, caption, _ in floats)
    moved = []
    for holder, caption, parts in floats:
        label, page = _labels_in(caption.block.text)[0], _page(caption, manuscript)
        if holder.citing(label, floating) or _speaks_of_one(holder, floating):
            continue
        at = stretches.index(holder)
        near = (s for s in stretches[:at][::-1] + stretches[at + 1 :] if s.pieces and _is_near(s, page, manuscript))
        citers = [(stretch, citing) for stretch in near if (citing := stretch.citing(label, floating))]
        if citers and uses[label] == 1:  # where each chapter has its Table 1, a citation means the chapter's own
            moved.append(_move(parts, caption, holder, citers[0], manuscript))
    return [piece for stretch in stretches for piece in stretch.pieces], moved


def _move(
    parts: list[Piece], caption: Piece, holder: Stretch, citer: tuple[Stretch, Piece], manuscript: Manuscript
) -> Moved:
    """Always a guess: the rule that it is printed in may mean it without naming it."""
    (stretch, citing), place, said = citer, caption.block.place, bare(caption.block.text)[:200]
    holder.pieces = [piece for piece in holder.pieces if piece not in parts]
    end = len(stretch.pieces) - _ends_in_heading(stretch)
    stretch.pieces[end:end] = parts
    manuscript.note(place, say("This was moved from where it is printed to the rule that cites it."), said)
    message = say("This is printed further on, and may belong to another rule than this one, which cites it.")
    return Moved([piece.block.origin for piece in parts], citing.block.origin, Doubt("figure", place, message, said))


def _floats_in(pieces: list[Piece]) -> Iterator[tuple[Piece, list[Piece]]]:
    """Each caption, with all that is set with it: what stands above it or, failing that, below."""
    taken = 0  # the rule's first piece is no part of one
    for at, piece in enumerate(pieces):
        if at <= taken or not _is_caption(piece.block):
            continue
        start = at
        for above in range(at - 1, max(taken, at - MOST_PARTS - 1), -1):
            block = pieces[above].block
            if _is_solid(block):
                start = above
            if block.rows or not (_is_solid(block) or _is_small_caption(block)):
                break
        below = [_is_solid(each.block) for each in pieces[at + 1 : at + 2]] == [True]
        is_claimed = below and any(_is_caption(each.block) for each in pieces[at + 2 : at + 3])
        if start < at and (is_claimed or not below):
            yield piece, pieces[start : (taken := at) + 1]
        elif start == at and below:
            yield piece, pieces[at : (taken := at + 1) + 1]


def _is_caption(block: Block) -> bool:
    """Unlike "Figure 3 shows…"."""
    text = bare(block.text[:200]) if block.kind == "paragraph" else ""
    found = LABEL.match(text)
    return bool(found and found["number"]) and not text[found.end() if found else 0 :].lstrip()[:1].islower()


def _is_small_caption(block: Block) -> bool:
    return block.marker.endswith(")") and looks_like_title(block.text)


def _is_solid(block: Block) -> bool:
    return bool(block.rows or ONLY_PICTURES.fullmatch(block.text))


def _labels_in(text: str) -> list[tuple[str, str]]:
    """ "Fig. 3" cites "Figure 3"."""
    return [(found["name"][:3].lower(), found["number"] or "") for found in LABEL.finditer(text.replace("*", ""))]


def _speaks_of_one(holder: Stretch, floating: set[Piece]) -> bool:
    """It says "the figure below", leads into it with a colon, or has no sentence of its own."""
    texts = [piece.block.text for piece in holder.pieces if piece not in floating and piece.block.text]
    names_one = any(not number for text in texts for _, number in _labels_in(text))
    return names_one or not any(map(ends_sentence, texts)) or texts[-1].rstrip("* ").endswith(":")


def _ends_in_heading(stretch: Stretch) -> bool:
    last = stretch.pieces[-1].block
    is_title = last.kind == "paragraph" and looks_like_title(last.text, 8)
    return len(stretch.pieces) > 1 and is_title


def _is_near(stretch: Stretch, page: int, manuscript: Manuscript) -> bool:
    """A float comes after the words that cite it, or at the top of their page."""
    return page - FURTHEST <= _page(stretch.pieces[0], manuscript) <= page


def _page(piece: Piece, manuscript: Manuscript) -> int:
    spots = manuscript.source[piece.block.origin].spots
    return spots[0].page if spots else 0
