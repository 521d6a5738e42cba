"""Which rule stands under which: by the numbers where they tell, and otherwise by the headings."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

from rulebook import limits
from rulebook.content import fold
from rulebook.importing.number_paths import position_of
from rulebook.importing.numbering.levels import HEADINGS
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.rule_numbers import DIVISIONS
from rulebook.importing.stated.fields import at
from rulebook.importing.vocabulary import BACK_MATTER
from rulebook.languages.saying import say
from rulebook.refusals import Refused

# The ranks of headings that the document does not mark. Marked ones have 1 to 12.
SIDE, DIVISION, CHAPTER, PLACED, INNERMOST = 20, 21, 29, 30, 40
OUTERMOST = ("module", *DIVISIONS, "roman", "letter")


@dataclass(slots=True)
class Open:
    passage: Passage
    parts: tuple[str, ...]
    track: str  # of numbers that place themselves: 5.1 never stands under 4, whatever the headings' marks say
    rank: int  # by its number alone
    is_rule: bool = False  # though it is numbered as a part of the book might be

    @property
    def is_side_heading(self) -> bool:
        return not self.passage.number and not self.passage.level


def parents_of(passages: list[Passage]) -> dict[Passage, Passage | None]:
    has_chapters = all(p.kind == "heading" for p in passages if p.family == "whole") and any(
        p.number and p.family not in HEADINGS for p in passages
    )
    entries = [_open(passage, passages[index + 1 : index + 4], has_chapters) for index, passage in enumerate(passages)]
    are_marks_flat = _are_marks_flat(entries)
    _mark_lettered_rules(entries)
    next_numbered: list[Open | None] = [None]
    for entry in reversed(entries):
        next_numbered.append(entry if entry.passage.number else next_numbered[-1])
    parents: dict[Passage, Passage | None] = {}
    stack: list[Open] = []
    for entry, numbered in zip(entries, reversed(next_numbered), strict=False):
        kept = _home(stack, numbered) if numbered else 0  # a heading without a number never parts 4.2.2 from 4.2
        while kept < len(stack) and _holds(stack[kept], entry, numbered, are_marks_flat):
            kept += 1
        if kept >= limits.DEPTH:
            with at(entry.passage.place):
                raise Refused(say("This is nested more than %(limit)s deep.", limit=limits.DEPTH))
        del stack[kept:]
        parents[entry.passage] = stack[-1].passage if stack else None
        stack.append(entry)
    return parents


def _open(passage: Passage, following: list[Passage], has_chapters: bool) -> Open:
    number, family = passage.number, passage.family
    if not number:
        return Open(passage, (), "", SIDE)
    parts, track = passage.parts, position_of(number).track
    if family in OUTERMOST:
        return Open(passage, parts, family, DIVISION + OUTERMOST.index(family))
    if family == "paragraph":
        return Open(passage, (), family, INNERMOST)
    if family in ("article", "running"):
        # § 5a was inserted after § 5, and does not stand under it as 12b does under 12.
        parts = tuple("".join(part if part.isalpha() else f" {part}" for part in parts).split())
    if family == "whole" and has_chapters and passage.is_serial:
        return Open(passage, parts, track, CHAPTER)
    if not passage.is_serial:
        return Open(passage, parts, "coded" if track.startswith("code ") else track, PLACED)
    # Of headings in a row, the last holds the rules, and each one before it holds a group of the next.
    in_a_row = takewhile(
        lambda pair: not pair[0].body and pair[1].kind == "heading" and pair[1].number, pairwise([passage, *following])
    )
    return Open(passage, parts, "", INNERMOST - len(list(in_a_row)))


def _mark_lettered_rules(entries: list[Open]) -> None:
    """If A, B and C hold no numbers, nor does the last of them hold the rest of the book."""
    numbered = [entry for entry in entries if entry.passage.number]
    places = [index for index, entry in enumerate(numbered) if entry.passage.family == "letter"]
    for index in places if len(places) > 2 and places[-1] - places[0] < len(places) else ():
        numbered[index].is_rule = True


def _are_marks_flat(entries: list[Open]) -> bool:
    """Some converters give every heading the same rank."""
    marked = [entry for entry in entries if entry.passage.level and entry.rank == PLACED]
    return len({entry.passage.level for entry in marked}) == 1 < len({len(entry.parts) for entry in marked})


def _home(stack: list[Open], entry: Open) -> int:
    """How much of the stack its number puts it under."""
    piece = entry.passage.piece
    for index in reversed(range(len(stack))):
        own, other = stack[index].parts, stack[index].passage
        is_head = (
            piece and piece.above and other.origin == piece.above.block.origin and other.piece in (None, piece.above)
        )
        is_alongside = other.piece and piece and (other.piece.above is piece.above or other.family in OUTERMOST)
        if is_head or (is_alongside and own and len(own) < len(entry.parts) and entry.parts[: len(own)] == own):
            return index + 1
    return 0


def _holds(outer: Open, entry: Open, numbered: Open | None, are_marks_flat: bool) -> bool:
    above, passage = outer.passage, entry.passage
    if above.kind != "heading" or passage.stands_alone or (outer.track and outer.track == entry.track):
        return False
    if outer.is_rule and (passage.number or not 0 < above.level < passage.level):
        return False
    if entry.is_rule and outer.is_side_heading:
        return True
    if entry.is_side_heading and passage.kind == "heading":
        is_firm = bool(above.level) or DIVISION <= outer.rank <= CHAPTER
        return is_firm and numbered is not None and _holds(outer, numbered, numbered, are_marks_flat)
    if passage.kind != "heading" and passage.family != "article":
        return True
    if above.family in OUTERMOST and passage.number:
        are_both_marked = (
            passage.family in OUTERMOST and 0 < above.level != passage.level > 0 and above.family != "module"
        )
        return above.level < passage.level if are_both_marked else outer.rank < entry.rank
    if passage.family in OUTERMOST and above.number:
        return 0 < above.level < passage.level and passage.family not in ("annex", "module")
    if passage.level and not passage.number and above.number and (are_marks_flat or above.family == "module"):
        return fold(passage.title) not in BACK_MATTER
    is_chapter = entry.rank < PLACED or (entry.rank == PLACED and len(entry.parts) == 1 and passage.family != "article")
    if outer.is_side_heading and is_chapter:
        return False  # a line that merely looks like a heading does not take in the chapters after it
    return (above.level or outer.rank) < (passage.level or entry.rank)
