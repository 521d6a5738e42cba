"""A document's own contents list, which makes no rules."""

import re
from collections.abc import Callable

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.vocabulary import CONTENTS
from rulebook.importing.wording import bare, ends_sentence

LEADERS = re.compile(r"(?:\.{4}|(?:\. ){3}\.?|…{2})\s*(?:\d{1,4}|[ivx]{1,5})\Z")
ENDS_IN_PAGE = re.compile(r"\D[\s.]\d{1,4}\Z|\]\(#[^)]*\)\Z")


def without_contents(blocks: list[Block], manuscript: Manuscript) -> list[Block]:
    last_seen = {_essence(line): index for index, block in enumerate(blocks) for line in lines_of(block)[:1]}
    kept, in_contents, first = [], False, ""
    for index, block in enumerate(blocks):
        lines = lines_of(block)
        if in_contents:
            is_first_again = bool(first) and _essence(lines[0] if lines else "") == first
            in_contents = not is_first_again and _are_entries(lines, index, last_seen)
            first = first or (_essence(lines[0]) if in_contents else "")
        elif len(block.text) < 40 and fold(bare(block.text)).rstrip(":") in CONTENTS and index + 1 < len(blocks):
            in_contents, first = _are_entries(lines_of(blocks[index + 1]), index + 1, last_seen), ""
        if in_contents or _has_leaders(block, index, blocks):
            manuscript.note(block.place, "The contents list made no rules.", "\n".join(lines))
        else:
            kept.append(block)
    return kept


def lines_of(block: Block) -> list[str]:
    """All its words, for the report."""
    lines = [" ".join(filter(None, row)) for row in block.rows] or [f"{block.marker} {block.text}".strip()]
    return list(filter(None, lines))


def _essence(line: str) -> str:
    return "".join(filter(str.isalnum, line[:200])).casefold()


def _are_entries(lines: list[str], index: int, last_seen: dict[str, int]) -> bool:
    """An entry ends in a page number or is a link, or else its words come again as a heading."""

    def is_entry(line: str) -> bool:
        comes_again = not ends_sentence(line) and last_seen.get(_essence(line), 0) > index
        return len(line) < 300 and (comes_again or bool(ENDS_IN_PAGE.search(line)))

    return _most(lines, is_entry)


def _has_leaders(block: Block, index: int, blocks: list[Block]) -> bool:
    """Without a heading it takes three such lines near the front: "Sidings .... 15" may well be a speed."""
    if index > max(len(blocks) // 3, 10) or not _most(lines_of(block), _has_leader):
        return False
    near = [line for other in blocks[max(index - 2, 0) : index + 3] for line in lines_of(other) if _has_leader(line)]
    return len(near) >= 3 and sum(line[0].isdecimal() for line in near) >= 2


def _has_leader(line: str) -> bool:
    return bool(LEADERS.search(line[-30:]))


def _most(lines: list[str], test: Callable[[str], bool]) -> bool:
    return sum(map(test, lines)) * 2 > len(lines)
