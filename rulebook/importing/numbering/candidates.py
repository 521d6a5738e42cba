"""Each line that opens with something like a number, and how much its setting and its words speak for it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rulebook.content import fold
from rulebook.dates import MONTHS
from rulebook.importing.blocks import ASIDES, Block
from rulebook.importing.number_paths import LETTER, Path, follows, position_of
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.rule_numbers import DIVISIONS, Number
from rulebook.importing.vocabulary import CHANGE_BOX, LABELS, UNFINISHED, UNITS, any_of, words
from rulebook.importing.wording import (
    OBLIGES,
    bare,
    ends_sentence,
    is_unfinished,
    leads_into_number,
    looks_like_title,
    starts_small,
)

# A candidate's weight is on the scale of chain.py, where coming straight after the number before earns 3.
PLAIN = 2.0  # a paragraph that opens with a number and a capital
SET_APART = 2.0  # more for a heading, an automatic number, a cell of its own or a bold one
NEEDS_ORDER = -0.5  # it counts only where it comes in order
NEEDS_GAP = -3.5  # it counts only where it fills a gap

FEWEST_LETTERS = 3

DATE = re.compile(r"\d{1,2}([.-])\d{1,2}\1(?:19|20)\d\d|(?:19|20)\d\d([.-])\d\d\2\d\d")
YEAR = re.compile(r"19\d\d|20\d\d")
RUNS_ON = re.compile(
    rf"[,;=&/+×]|[<>] |\([^()]{{1,80}}\),? [a-z]|(?i:{any_of(words('citing'))}) \(?\d+\w?\)?(?:[,.;]| [a-zäöü]|\Z)"
)
BOLD_LEAD = re.compile(r"\*\*[^*]+\*\*:? \S")


@dataclass(slots=True, eq=False)
class Candidate:
    piece: Piece
    index: int  # among all the pieces
    number: Number
    family: str
    track: str
    path: Path
    weight: float = 0
    is_titled: bool = False  # a title stands beside it, or under it if it stands alone
    is_led: bool = False  # a cell, a label or bold words stand between it and its text
    is_item: bool = False  # it is counted with its neighbours as a list is
    is_led_in: bool = False  # and a colon leads into that list

    @property
    def is_set_apart(self) -> bool:
        return self.piece.is_certain or self.piece.block.kind == "heading" or self.number.is_stressed

    @property
    def look(self) -> tuple[object, ...]:
        block, piece = self.piece.block, self.piece
        setting = (block.kind, block.marker == "-", piece.is_certain, piece.table is None, self.number.is_stressed)
        return (*setting, not self.number.rest, round(block.look.size), block.look.style)


def candidates_in(pieces: Sequence[Piece]) -> list[Candidate]:
    found = []
    for index, piece in enumerate(pieces):
        if number := piece.number:
            position = position_of(number)
            below = pieces[index + 1].block if index + 1 < len(pieces) else Block("paragraph", "")
            candidate = Candidate(piece, index, number, position.family, position.track, position.path)
            if position.path and _describe(candidate, pieces[index - 1] if index else None, below):
                found.append(candidate)
    _settle_letters(found)
    found = _without_lettered_lists(found, pieces)
    _join_long_counts(found)
    _mark_lists(found, pieces)
    return found


def _describe(candidate: Candidate, before: Piece | None, below: Block) -> bool:
    """Returns whether it could be a rule's number at all."""
    number, block, family = candidate.number, candidate.piece.block, candidate.family
    opening = number.rest or below.text
    if block.look.style in ASIDES:
        return False
    if family in ("whole", "serial", "roman", "letter", *DIVISIONS):
        candidate.is_titled = looks_like_title(opening, 20 if family in DIVISIONS else 16)
        first_word = fold(bare(opening[:40])).split(" ")[0]
        candidate.is_led = bool(candidate.piece.cell or BOLD_LEAD.match(opening)) or first_word in LABELS
    candidate.weight = _weight(candidate, before)
    if family in ("roman", "letter"):
        is_marked = block.kind == "heading" or number.is_stressed or opening.startswith("**") or opening.isupper()
        is_closed = number.closer in (".", "．") or block.kind == "heading" or not number.text.isascii()
        if is_closed and (is_marked or family == "roman") and (candidate.is_titled or block.kind == "heading"):
            return True
        candidate.is_item = is_closed and len(number.text) == 1 and not starts_small(number.rest) and bool(number.rest)
        return candidate.is_item  # for the present
    if number.scheme == "prefixed" and " " in number.text and family != "coded":  # "D 2", but not "A 2 m gap"
        candidate.weight = candidate.weight if candidate.is_set_apart or number.rest.isupper() else NEEDS_ORDER
        return candidate.is_set_apart or looks_like_title(opening)
    if family in DIVISIONS:
        candidate.is_titled = candidate.is_titled or _is_annex_to(candidate, before)
        is_head = not number.rest or candidate.is_titled or block.kind == "heading"
        candidate.weight = candidate.weight if is_head else min(candidate.weight, 1)
        return is_head or number.closer in (".", ":")
    if family == "whole" and not (number.rest or number.closer or candidate.piece.cell):  # mostly a page's number
        return candidate.is_titled or candidate.is_led or block.kind == "heading" or bool(CHANGE_BOX.match(opening))
    return True


def _is_annex_to(candidate: Candidate, before: Piece | None) -> bool:
    """ "Annex 1 to R 300.2", on a line of its own after a finished sentence."""
    rest = candidate.number.rest
    is_apart = before is not None and before.block.text.endswith(".") and not ends_sentence(rest)
    return candidate.family == "annex" and is_apart and rest.count(" ") < 5 and rest.partition(" ")[0] in UNFINISHED


def _weight(candidate: Candidate, before: Piece | None) -> float:
    number, piece, block = candidate.number, candidate.piece, candidate.piece.block
    if _is_date(number) and not (piece.is_certain and block.marker):
        return NEEDS_GAP
    if number.scheme == "decimal" and UNITS.fullmatch(number.text[-1]):  # 2.5m, unless it comes after 2.5l
        return NEEDS_ORDER
    if piece.is_certain:
        return PLAIN + SET_APART
    if number.scheme in ("whole", "decimal", "dashed") and not number.closer and UNITS.match(number.rest):
        return NEEDS_GAP - PLAIN
    if _is_annex_to(candidate, before) and block.kind != "heading":
        return PLAIN
    if block.kind == "heading" or (number.is_stressed and not starts_small(number.rest)):
        return PLAIN + SET_APART
    if (starts_small(number.rest) or RUNS_ON.match(number.rest)) and number.closer != ")":
        return -PLAIN + number.is_stressed + (NEEDS_ORDER * 3 if _breaks_sentence(before) else 0)
    weight = PLAIN - (block.marker == "-") * 1.5 - (piece.table is not None)
    return weight - (3 if _breaks_sentence(before) else 0.25 if before and is_unfinished(before.block.text) else 0)


def _is_date(number: Number) -> bool:
    month = re.match(r"(\w+),? \d{4}", number.rest) if number.scheme == "whole" else None
    return bool(DATE.fullmatch(number.text) or (month and month[1].lower() in MONTHS))


def _breaks_sentence(before: Piece | None) -> bool:
    if not before or before.block.kind not in ("paragraph", "item"):
        return False
    return leads_into_number(before.number.rest if before.number else before.block.text)


def _settle_letters(candidates: list[Candidate]) -> None:
    """I is a letter among G and H, and Annex I follows Annex H."""
    last: dict[str, Path] = {}
    for candidate in candidates:
        track, sign = "letter" if candidate.family == "roman" else candidate.track, candidate.number.text.split()[-1]
        if (
            candidate.family in ("roman", "letter", "article", *DIVISIONS)
            and len(sign) == 1
            and sign.isascii()
            and sign.isupper()
        ):
            as_letter = LETTER + ord(sign) - ord("A") + 1
            is_next = last.get(track) == (as_letter - 1,)
            if is_next or (sign == "L" and candidate.family != "roman"):
                candidate.path = (as_letter,)
                candidate.family = candidate.track = track
        if not (candidate.is_item and candidate.family == "roman"):
            last[candidate.track] = candidate.path


def _without_lettered_lists(candidates: list[Candidate], pieces: Sequence[Piece]) -> list[Candidate]:
    """Sentences A., B., C. are rules where they count on under a heading of their own, and else part of a rule."""
    counts: list[list[Candidate]] = []
    is_open = False
    for candidate in candidates:
        if candidate.family == "letter" and candidate.path == (LETTER + 1,):
            is_open = _stands_under_heading(candidate, pieces)
            counts += [[candidate]] if is_open else []
        elif candidate.family == "letter" and is_open and candidate.path > counts[-1][-1].path:
            counts[-1].append(candidate)  # books leave out I and O
        elif candidate.weight >= PLAIN and candidate.family not in ("whole", "bracketed", "roman"):
            is_open = False
    rules = {member for count in counts if len(count) >= FEWEST_LETTERS and len(counts) == 1 for member in count}
    return [c for c in candidates if c in rules or not (c.is_item and c.family in ("letter", "roman"))]


def _stands_under_heading(first: Candidate, pieces: Sequence[Piece]) -> bool:
    """With at most a sentence between, which does not lead into it."""
    above = pieces[max(first.index - 2, 0) : first.index][::-1]
    if above and above[0].block.text.rstrip("* ").endswith(":"):
        return False
    for piece in above:
        if piece.number:
            return piece.number.scheme == "division"
        if piece.block.kind == "heading" or looks_like_title(piece.block.text):
            return True
    return len(above) == first.index


def _join_long_counts(candidates: list[Candidate]) -> None:
    """100 goes on from 99, and "116." from "19.". But 1, 2, 3 above 100.1, 101.1, 200.1 are counted apart."""
    long = [c for c in candidates if c.track == "long" and c.path[0] < 10_000 and not YEAR.fullmatch(c.number.text)]
    short = [c for c in candidates if c.track == "short"]
    are_closed = all(c.family == "serial" and c.number.closer for c in long) and any(c.number.closer for c in short)
    if {98, 99} <= {c.path[0] for c in short} or (are_closed and len(short) > len(long) and short[-1].path > (9,)):
        for candidate in long:
            candidate.track = "short"
            candidate.family = {"serial": "whole"}.get(candidate.family, candidate.family.removeprefix("long "))


def _mark_lists(candidates: list[Candidate], pieces: Sequence[Piece]) -> None:
    """1, 2, 3 in a row are a list, unless they are titles with text between them."""
    for members in _counts(candidates, pieces):
        are_apart = all(b.index - a.index > 1 for a, b in pairwise(members))
        are_titles = are_apart and (members[0].path > (1,) or all(member.is_titled for member in members[:-1]))
        last, below = members[-1], pieces[min(members[-1].index + 1, len(pieces) - 1)]
        is_above_own = (
            below.number and below.number.text == f"{last.number.text}.1" and not OBLIGES.search(last.number.rest)
        )
        is_only_title = last.is_titled and not any(member.is_titled for member in members[:-1])
        if members[1:] and (is_only_title or (is_above_own and not members[0].is_led_in)):
            members.pop()  # a chapter may happen to count on from the list before it
        for member in members:
            member.is_led_in = members[0].is_led_in
            member.is_item = member.is_led_in or (len(members) > 1 and not are_titles)


def _counts(candidates: list[Candidate], pieces: Sequence[Piece]) -> list[list[Candidate]]:
    """Short numbers of one style that count on. A list that a colon leads into may stand inside another."""
    counts: list[list[Candidate]] = []
    open_counts: dict[tuple[object, ...], list[list[Candidate]]] = defaultdict(list)
    for candidate in candidates:
        block, before = candidate.piece.block, pieces[max(candidate.index - 1, 0)].block
        if candidate.family not in ("whole", "bracketed") or block.kind == "heading" or candidate.piece.cell:
            if candidate.weight >= PLAIN or candidate.family == "decimal":
                open_counts.clear()
            continue
        stack = open_counts[candidate.family, candidate.number.closer, candidate.number.is_stressed, block.level]
        fitting = [count for count in stack if follows(count[-1].path, candidate.path)]
        if fitting:  # where it could be the next of either, a full stop or a heading has ended the inner one
            count = fitting[0] if before.text.endswith(".") or before.kind == "heading" else fitting[-1]
            del stack[stack.index(count) + 1 :]
        else:
            candidate.is_led_in = before.text.rstrip("* ").endswith((":", "：")) and candidate.path == (1,)
            counts.append(count := [])
            stack[:] = [*stack[:1], count] if candidate.is_led_in else [count]
        count.append(candidate)
    return counts
