"""Parts of a book in which the numbers start again. Their rules take the part's name, so that numbers differ."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rulebook.importing.blocks import Block, Remark
from rulebook.importing.numbering.candidates import Candidate
from rulebook.importing.numbering.levels import HEADINGS
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.numbering.runs import Run
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import PAGE_NUMBER
from rulebook.importing.wording import bare, is_bold, looks_like_title
from rulebook.languages.saying import say

MODULE = "module"
LONGEST_NAME = 36
LINE_END = re.compile(rf"\n+|<br>|(?<=\d) (?=(?:{PAGE_NUMBER.pattern})\Z)")  # plain text has a cell on one line


def head_lines(block: Block) -> list[list[str]]:
    """The cells of a small table that has a page's number in it, as the head of a page has. Otherwise none."""
    if not 0 < len(block.rows) <= 4 or any(len(cell) > 200 for row in block.rows for cell in row):
        return []
    cells = [[bare(line) for line in LINE_END.split(cell) if line.strip()] for row in block.rows for cell in row]
    return list(filter(None, cells)) if any(PAGE_NUMBER.fullmatch(line) for cell in cells for line in cell) else []


def _module_heads(pieces: Sequence[Piece]) -> dict[Piece, tuple[str, str]]:
    """The code and title of each table that heads a module's page, if they name more than one module."""
    heads = {piece: cells for piece in pieces if piece.block.rows and (cells := head_lines(piece.block))}
    uses = Counter(" ".join(cell) for cells in heads.values() for cell in cells)
    found = {}
    for piece, cells in heads.items():
        coded = [(n.text, cell) for cell in cells for line in cell if (n := split_number(line)) and not n.rest]
        titles = [" ".join(cell) for cell in cells if not any(map(PAGE_NUMBER.fullmatch, cell))]
        if coded:
            titles = [title for title in titles if title != coded[-1][0]]
            found[piece] = coded[-1][0], min(titles, key=lambda title: (uses[title], -len(title)), default="")
    return found if len({code for code, _ in found.values()}) > 1 else {}


def with_module_headings(pieces: list[Piece], remarks: list[Remark]) -> list[Piece]:
    """The first head of each module becomes its heading, and each piece learns its module."""
    heads, found, module = _module_heads(pieces), [], None
    for piece in pieces:
        if piece not in heads:
            piece.module = module
            found.append(piece)
            continue
        (code, title), block = heads[piece], piece.block
        source = " ".join(bare(cell) for row in block.rows for cell in row if cell)
        remarks.append(Remark("info", block.place, say("Read as the head of module %(code)s.", code=code), source))
        if (number := split_number(code)) and not (module and module.name == code):
            heading = Block("heading", block.place, title, comments=block.comments, origin=block.origin)
            found.append(module := Piece(heading, replace(number, rest=title), name=code, family=MODULE))
    return found


def heads_of_restarts(restarts: list[Run], kept: list[Candidate], pieces: Sequence[Piece]) -> dict[Candidate, Piece]:
    """For each number that starts again under a heading, that heading."""
    chosen = {candidate.piece: candidate for candidate in kept}
    tracks: dict[str, list[Candidate]] = defaultdict(list)
    for candidate in kept:
        tracks[candidate.track].append(candidate)
    found: dict[Candidate, Piece] = {}
    for track, firsts in _firsts_by_track(restarts).items():
        members, heads, start = tracks[track], {}, 0
        for member in members:
            if member in firsts or member is members[0]:
                heads[member] = _head(pieces[start : member.index], chosen)
            start = member.index + 1
        kinds = {_kind(head, chosen) for member, head in heads.items() if head and member is not members[0]}
        head, start = None, 0
        for member in members:
            passed = (p for p in pieces[start : member.index] if head in chosen and p in chosen)
            alike = [piece for piece in passed if head and _kind(piece, chosen) == _kind(head, chosen)]
            head, start = heads.get(member, alike[-1] if alike else head), member.index + 1
            if head and _kind(head, chosen) in kinds:  # a book's main part keeps its numbers, if only an annex restarts
                found[member] = head
    return found


def _firsts_by_track(restarts: list[Run]) -> dict[str, set[Candidate]]:
    firsts = defaultdict(set)
    for run in restarts:
        firsts[run.members[0].track].add(run.members[0])
    return firsts


def _head(before: Sequence[Piece], chosen: dict[Piece, Candidate]) -> Piece | None:
    """A numbered heading, or else a marked one, a title, or the rule that the count stands in."""
    numbered = [piece for piece in before if piece in chosen]
    headings = [
        piece for piece in numbered if chosen[piece].family in (*HEADINGS, "article") or piece.block.kind == "heading"
    ]
    marked = [piece for piece in reversed(before) if piece.block.kind == "heading" and bare(piece.block.text)]
    titles = [piece for piece in before[-1:] if piece not in chosen and _is_title(piece)]
    found = [*headings[-1:], *sorted(marked, key=lambda piece: piece.block.level), *titles, *numbered[-1:]]
    return found[0] if found else None


def _is_title(piece: Piece) -> bool:
    """In bold or capitals, or with a code of its own."""
    text = piece.block.text
    if piece.number and piece.number.scheme == "prefixed":
        return looks_like_title(piece.number.rest, 8)
    return piece.block.kind == "paragraph" and looks_like_title(text, 8) and (is_bold(text) or text.isupper())


def _kind(head: Piece, chosen: dict[Piece, Candidate]) -> tuple[object, ...]:
    return (chosen[head].family,) if head in chosen else (head.block.kind, head.block.level)


def make_head(piece: Piece) -> None:
    """A line that turns out to name a module is its heading, whatever it was taken for."""
    if not piece.name and piece.number and piece.number.scheme == "prefixed":
        piece.name, piece.family = piece.number.text, MODULE
    elif not piece.name:
        piece.block = replace(piece.block, kind="heading")


def name_of(head: Piece) -> str:
    """A heading without a number lends its first words."""
    title = head.name or bare(head.block.text)
    return title if len(title) <= LONGEST_NAME else title[: LONGEST_NAME + 1].rsplit(" ", 1)[0][:LONGEST_NAME]
