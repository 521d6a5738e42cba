"""Chooses the lines that begin a rule, and gives each its number in the book."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import CONTENTS_NOTE, Manuscript
from rulebook.importing.number_paths import CODE, RUNNING, family_of, position_of
from rulebook.importing.numbering.candidates import Candidate, candidates_in
from rulebook.importing.numbering.change_lists import listed_changes
from rulebook.importing.numbering.letters import with_letters_apart
from rulebook.importing.numbering.levels import find_levels, is_flat
from rulebook.importing.numbering.marks import signs_within_articles
from rulebook.importing.numbering.modules import heads_of_restarts, make_head, name_of, with_module_headings
from rulebook.importing.numbering.paragraphs import find_paragraph_levels, name_of_paragraph, paragraphs_by, sections_in
from rulebook.importing.numbering.pieces import Piece, pieces_of, words_after
from rulebook.importing.numbering.runs import Sorted, sort_runs, strays_among
from rulebook.importing.numbering.second_look import look_again
from rulebook.importing.numbering.tracks import CLAUSES, chains_of
from rulebook.importing.profiles.profile import Level
from rulebook.importing.profiles.settling import Settling
from rulebook.languages.saying import say


def choose_numbers(blocks: list[Block], settling: Settling, manuscript: Manuscript) -> list[Piece]:
    """Afterwards only the pieces that begin a rule have a number, and their blocks hold the words after it."""
    pieces = pieces_of(blocks)
    pieces = (
        with_letters_apart(with_module_headings(pieces, manuscript.remarks)) if settling.allows("modules") else pieces
    )
    candidates = [candidate for candidate in candidates_in(pieces) if not candidate.piece.name]
    if settling.allows("changes") and (changes := listed_changes(candidates, pieces)):
        settling.found_part("changes")
        candidates = [candidate for candidate in candidates if candidate not in changes]
    signs = signs_within_articles(candidates)
    candidates = [candidate for candidate in candidates if candidate not in signs]
    found = find_levels(candidates)
    outcome = _number(candidates, settling.levels(found), pieces, settling)
    if len(sound := _without_repeating(found, outcome.kept)) < len(found):
        found, outcome = sound, _number(candidates, settling.levels(sound), pieces, settling)
    settling.decide("modules", any(piece.above or piece.module for piece in pieces))
    sections = sections_in(pieces, candidates)
    inner = [level for level in settling.levels(found + find_paragraph_levels(sections, candidates)) if level.within]
    for section in paragraphs_by(inner, sections):
        for paragraph in section.paragraphs:
            piece = paragraph.piece
            piece.name, piece.family = name_of_paragraph(section.head, paragraph), "paragraph"
            piece.number, piece.above = paragraph.number, section.head
    for part, members in (("contents", outcome.contents), ("changes", outcome.changes)):
        if members:
            settling.found_part(part)
    _report_unused(settling.given.numbering or (), pieces, manuscript)
    listed = dict.fromkeys(candidate.piece for candidate in outcome.contents)
    for block in (piece.block for piece in listed):
        manuscript.note(block.place, CONTENTS_NOTE, f"{block.marker} {block.text}".strip(), "contents")
    return look_again(_as_chosen([piece for piece in pieces if piece not in listed], manuscript))


def _report_unused(levels: Sequence[Level], pieces: list[Piece], manuscript: Manuscript) -> None:
    named = [piece for piece in pieces if levels and piece.name]
    used = {piece.family for piece in named} | {position_of(piece.number).family for piece in named if piece.number}
    for level in levels:
        if family_of(level.like.rstrip(".")) not in used:
            manuscript.warn("the profile", say("No rule is numbered like this."), level.like)


def _number(
    candidates: list[Candidate],
    levels: Sequence[Level],
    pieces: list[Piece],
    settling: Settling,
) -> Sorted:
    """Names the pieces that these levels number. Each module is counted on its own."""
    for piece in (candidate.piece for candidate in candidates):
        piece.name, piece.family, piece.above, piece.is_serial = "", "", None, False
    whole = Sorted()
    for module, members in groupby(candidates, lambda candidate: candidate.piece.module):
        outcome = _sorted(list(members), [level for level in levels if not level.within], pieces)
        for part, listed in (("contents", outcome.contents), ("changes", outcome.changes)):
            (getattr(whole, part) if settling.allows(part) else outcome.kept).extend(listed)
        kept = sorted(outcome.kept, key=lambda member: member.index)
        heads = heads_of_restarts(outcome.restarts, kept, pieces) if settling.allows("modules") else {}
        strays = strays_among(kept, outcome.restarts, heads, pieces)
        _name([member for member in kept if member not in strays], heads, module)
        whole.kept += [member for member in kept if member not in strays]
    return whole


def _without_repeating(levels: list[Level], kept: list[Candidate]) -> list[Level]:
    """A lesser family whose numbers keep coming again cites things, and numbers none. So does one that took none."""
    names: dict[str, list[str]] = defaultdict(list)
    for member in kept:
        names[member.family].append(member.piece.name)
    distinct = {family: len(set(own)) / len(own) for family, own in names.items()}
    usual = distinct[max(names, key=lambda family: len(names[family]))] if names else 1
    return [level for level in levels if distinct.get(family_of(level.like), 0) > usual * 0.75]


def _sorted(candidates: list[Candidate], levels: list[Level], pieces: list[Piece]) -> Sorted:
    families = {family_of(level.like) for level in levels}
    if RUNNING in families and families & CLAUSES:  # "1." was given as the number of a chapter
        families = families - {RUNNING} | {"whole"}
    unordered = {family_of(level.like) for level in levels if not level.ordered}
    chains = list(chains_of(candidates, families, unordered).values())
    ordered = [not all(member.family in unordered for member in chain) for chain in chains]
    return sort_runs(chains, pieces, ordered=ordered)


def _name(kept: list[Candidate], heads: dict[Candidate, Piece], module: Piece | None) -> None:
    spellings = _spellings(kept)
    for head in set(heads.values()) - {member.piece for member in kept}:
        make_head(head)
    placed = {member.track for member in kept if member.family in CLAUSES}
    for member in kept:
        piece, text = member.piece, spellings.get(member, member.number.text)
        piece.above, piece.family = heads.get(member, module), member.family
        piece.name = f"{name_of(piece.above)} {text}" if piece.above else text
        piece.is_serial = (is_flat(member.family) or member.family == "whole") and member.track not in placed


def _spellings(kept: list[Candidate]) -> dict[Candidate, str]:
    """ "D 2" is D2 in a book that writes D2.1."""
    codes = {m: code for m in kept if m.track.startswith("code ") and (code := CODE.fullmatch(m.number.text))}
    joints: dict[str, Counter[str]] = defaultdict(Counter)
    for member, code in codes.items():
        joints[member.track][code["joint"]] += len(member.path)
    usual = {track: counts.most_common(1)[0][0] for track, counts in joints.items()}
    return {
        member: code["prefix"] + usual[member.track] + code["count"]
        for member, code in codes.items()
        if {code["joint"], usual[member.track]} == {"", " "}
    }


def _as_chosen(pieces: list[Piece], manuscript: Manuscript) -> list[Piece]:
    """What was taken apart for the sake of a number that was not chosen is put together again."""
    chosen: list[Piece] = []
    for table, group in groupby(pieces, lambda piece: piece.table):
        run = list(group)
        if table and not any(piece.name for piece in run):
            chosen.append(Piece(table.block))
            continue
        manuscript.remarks += table.remarks if table else []
        for piece in run:
            if piece.name and piece.number:
                piece.block = words_after(piece.number, piece.block)
            elif piece.follows_break and chosen:
                before = chosen[-1].block
                chosen[-1].block = replace(before, text=f"{before.text}<br>{piece.block.text}".removeprefix("<br>"))
                continue
            else:
                piece.is_broken_off, piece.number = piece.number is not None and not piece.block.marker, None
            chosen.append(piece)
    return chosen
