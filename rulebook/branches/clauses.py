"""A step's text as clauses, each with the jump that ends it, if one does."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from rulebook.branches.forks import END, NEXT
from rulebook.branches.wording import Wording
from rulebook.text.blocks import Block
from rulebook.text.runs import Run

Opening = Literal["if", "yes", "otherwise", "otherwise if", ""]
STOP = re.compile(r"(?<=[.;!?])\s+|\n")
PAUSE = re.compile(r"[,:](?!\d)")
CLOSING = " .;!,"


@dataclass(frozen=True, slots=True)
class Clause:
    words: str  # all of it
    opening: Opening
    lead: str  # the words up to the jump, without an opening "otherwise", "yes" or "no"
    place: str  # empty: it does not jump
    is_item: bool
    is_murky: bool  # it speaks of going elsewhere, but not in a form that is surely understood


@dataclass(frozen=True, slots=True)
class Jump:
    start: int
    end: int
    place: str
    number_span: tuple[int, int] | None = None


def shape_of(number: str) -> str:
    return re.sub(r"\d", "9", number.casefold())


def jumps_in(words: str, wording: Wording, shapes: Collection[str]) -> list[Jump]:
    """A number with no "step" before it counts only if it is long, ends its phrase and is shaped like the steps'."""
    jumps = [Jump(*found.span(), END) for found in wording.end.finditer(words)]
    for found in (found for pattern in wording.jumps for found in pattern.finditer(words)):
        number = found["number"]
        if not number:
            jumps.append(Jump(*found.span(), NEXT))
        elif found["step"] or (
            len(number) > 2 and shape_of(number) in shapes and not re.match(r"\s*\w|[.,:]\d", words[found.end() :])
        ):
            jumps.append(Jump(*found.span(), number, found.span("number")))
    jumps.sort(key=lambda jump: (jump.start, -jump.end))
    return [jump for at, jump in enumerate(jumps) if not any(other.end > jump.start for other in jumps[:at])]


def clauses_of(blocks: Collection[Block], wording: Wording, shapes: Collection[str]) -> Iterator[Clause]:
    for block in blocks:
        runs = [run for cell in block.cells for run in (*cell, Run(" ")) if not run.image]
        is_prose = block.kind in ("paragraph", "item") and not block.quoted and not any(map(_is_set_apart, runs))
        for words in _sentences("".join(run.text for run in runs), wording):
            clause = _clause(words, wording, shapes, block.kind == "item")
            yield clause if is_prose else Clause(words, "", words, "", True, bool(clause.place) or clause.is_murky)


def _is_set_apart(run: Run) -> bool:
    """Struck words may or may not count, and "step 2¹" is not step 21."""
    return "s" in run.styles or "code" in run.styles or ("sup" in run.styles and run.text[:1].isdigit())


def _sentences(words: str, wording: Wording) -> Iterator[str]:
    """A stop before a condition has had its comma, or before a small letter, belongs to an abbreviation."""
    held = ""
    for piece in filter(None, (" ".join(piece.split()) for piece in STOP.split(words))):
        is_unfinished = wording.condition.match(held) and not PAUSE.search(held) and not wording.any_jump.search(held)
        if held.endswith(".") and (is_unfinished or not piece[0].isupper()) and not wording.otherwise.match(piece):
            held += f" {piece}"
            continue
        yield from filter(None, wording.before_otherwise.split(held))
        held = piece
    yield from filter(None, wording.before_otherwise.split(held))


def _clause(words: str, wording: Wording, shapes: Collection[str], is_item: bool) -> Clause:
    opening, rest = _opening(words, wording)
    jumps = jumps_in(rest, wording, shapes)
    if not jumps:
        return Clause(words, opening, rest, "", is_item, _hints_at_a_jump(rest, opening, wording, shapes))
    jump = jumps[0]
    lead, tail = rest[: jump.start], rest[jump.end :].strip(CLOSING)
    if not opening and not lead and wording.condition.match(tail) and not PAUSE.search(tail):
        # "Go to step 5 if the points are locked."
        opening, lead, tail = "if", f"{tail[0].upper()}{tail[1:]},", ""
    is_murky = len(jumps) > 1 or bool(tail) or bool(wording.movement.search(lead))
    # "Confirm that it is locked and the procedure is complete."
    is_reported = jump.place == END and bool(wording.report.search(PAUSE.split(lead)[-1]))
    return Clause(words, opening, lead, jump.place, is_item, is_murky or is_reported)


def _hints_at_a_jump(words: str, opening: Opening, wording: Wording, shapes: Collection[str]) -> bool:
    """As "otherwise step 8" and "go to 8" do. To draw these as leading to the next step would be a guess."""
    if wording.movement.search(words):
        return True
    start = 1 if wording.condition.match(words) else 0  # "If step 3 failed" points nowhere
    if opening and wording.pointer.search(words, start):
        return True
    bare = (found for pattern in wording.jumps for found in pattern.finditer(words) if found["number"])
    return any(shape_of(found["number"]) in shapes and not words[found.end() :].strip(CLOSING) for found in bare)


def _opening(words: str, wording: Wording) -> tuple[Opening, str]:
    if found := wording.if_yes.match(words):
        return "yes", words[found.end() :]
    if found := wording.if_no.match(words) or wording.otherwise.match(words):
        rest = words[found.end() :]
        return "otherwise if" if wording.condition.match(rest) else "otherwise", rest
    return "if" if wording.condition.match(words) else "", words
