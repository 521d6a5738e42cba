"""Which rule stands under which, and the kinds that follow from that."""

from dataclasses import dataclass
from itertools import pairwise, takewhile

from rulebook import limits
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.rule_numbers import Number, division_rank, follows, parts_of

# The ranks of headings that the document does not mark. Marked ones have 1 to 12.
UNNUMBERED, DIVISION, ARTICLE, INNERMOST = 20, 21, 30, 40


@dataclass(slots=True)
class Open:
    passage: Passage
    parts: tuple[str, ...]
    rank: int


def parents_of(passages: list[Passage]) -> dict[Passage, Passage | None]:
    parents: dict[Passage, Passage | None] = {}
    stack: list[Open] = []
    for index, passage in enumerate(passages):
        parts = _parts(passage.number) if passage.number else ()
        rank = _rank(passage, passages[index + 1 : index + 4])
        if passage.kind == "heading" and not passage.number and not passage.level:
            _close_before_side_heading(stack, passages[index + 1 : index + 2])
        else:
            _close(stack, passage, parts, rank)
        del stack[limits.DEPTH - 2 :]
        parents[passage] = stack[-1].passage if stack else None
        stack.append(Open(passage, parts, rank))
    return parents


def _parts(number: Number) -> tuple[str, ...]:
    """§ 5a and Art. 3.2-bis were inserted after § 5 and Art. 3.2, and do not stand under them as 12b does under 12."""
    parts = parts_of(number.text)
    if number.scheme == "division" or not (" " in number.text or number.text.startswith(("§", "Art"))):
        return parts
    return tuple("".join(part if part.isalpha() else f" {part}" for part in parts).split())


def _rank(passage: Passage, following: list[Passage]) -> int:
    number = passage.number
    if passage.level or not number:
        return passage.level or UNNUMBERED
    if number.scheme == "division":
        return DIVISION + division_rank(number.text or passage.title)
    if not passage.is_serial or any(p.number and p.number.text.startswith(f"{number.text}.") for p in following[:1]):
        return ARTICLE
    # Of headings in a row, the last holds the rules, and each one before it holds a group of the next.
    in_a_row = takewhile(
        lambda pair: not pair[0].body and pair[1].kind == "heading" and pair[1].number, pairwise([passage, *following])
    )
    return INNERMOST - len(list(in_a_row))


def _above(stack: list[Open], parts: tuple[str, ...]) -> int | None:
    """Where the rule stands whose number begins this one."""
    for index in reversed(range(len(stack))):
        own = stack[index].parts
        if own and len(own) < len(parts) and parts[: len(own)] == own:
            return index
    return None


def _close(stack: list[Open], passage: Passage, parts: tuple[str, ...], rank: int) -> None:
    is_heading, is_article = passage.kind == "heading", bool(passage.number and passage.number.scheme == "article")
    above = _above(stack, parts)
    if above is not None:
        # A heading without a number may stand between a section and its clauses.
        kept = above + 1
        while kept < len(stack) and _groups(stack[kept], passage, rank):
            kept += 1
        del stack[kept:]
        return
    while stack:
        top = stack[-1]
        is_numbered_peer = bool(top.parts and top.passage.number) and _is_peer(top, passage, parts)
        # A line that merely looks like a heading does not take in the chapters after it.
        is_numbered_peer |= is_heading and passage.is_serial and (top.rank, rank) == (UNNUMBERED, ARTICLE)
        if (
            top.passage.kind == "heading"
            and not is_numbered_peer
            and (top.rank < rank or not (is_heading or is_article))
        ):
            break
        stack.pop()
    if is_heading and passage.number and passage.number.scheme == "whole" and len(passage.number.text) < 3:
        # A chapter closes the chapter before it, even from under a side heading.
        peer = next((i for i, o in enumerate(stack) if o.parts and _is_peer(o, passage, parts)), len(stack))
        del stack[peer:]


def _groups(between: Open, passage: Passage, rank: int) -> bool:
    is_side_heading = between.passage.kind == "heading" and not between.passage.number
    return is_side_heading and (passage.kind != "heading" or between.rank < rank)


def _is_peer(top: Open, passage: Passage, parts: tuple[str, ...]) -> bool:
    """Decimal numbers place themselves: 5.1 never stands under 4, whatever the headings' marks say."""
    above, number = top.passage.number, passage.number
    if not above or not number:
        return False
    if above.scheme == number.scheme == "article":
        return True
    is_chapter = [n.scheme == "whole" and len(n.text) < 3 for n in (above, number)]
    if number.scheme == "decimal":
        return above.scheme == "decimal" or (is_chapter[0] and top.parts[0] != parts[0])
    is_next_chapter = is_chapter[0] and top.rank <= ARTICLE and follows(above.text, number.text)
    if passage.kind != "heading":
        return is_chapter[1] and is_next_chapter and not top.passage.level and above.closer == number.closer
    return is_chapter[1] and (above.scheme == "decimal" or is_next_chapter)


def _close_before_side_heading(stack: list[Open], following: list[Passage]) -> None:
    number = following[0].number if following else None
    above = _above(stack, parts_of(number.text)) if number else None
    if above is None and number and number.scheme == "article":
        above = max(
            (index for index, o in enumerate(stack) if o.passage.level or DIVISION <= o.rank < ARTICLE), default=None
        )
    del stack[0 if above is None else above + 1 :]
