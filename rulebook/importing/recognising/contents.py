"""A document's own contents list and index, which make no rules."""

import re
from collections.abc import Callable

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import CONTENTS_NOTE, Manuscript
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CONTENTS, any_of, words
from rulebook.importing.wording import bare, ends_sentence

TITLE = re.compile(rf"(?:{any_of(CONTENTS)})(?::|\s*[-–—(].*)?")
INDEX = words("index")
LEADERS = re.compile(r"\.{5}|(?:\. ){4}|…{2}")
LEADS_TO_PAGE = re.compile(r"(?:\.{4}|(?:\. ){3}\.?|…{2})\s*(?:\d{1,4}|[ivx]{1,5})\Z")
ENDS_IN_PAGE = re.compile(r"\D[\s.]\d{1,4}\Z|\]\(#[^)]*\)\Z")
INDEX_ENTRY = re.compile(r"[^\W\d].{0,100}[ ,.]\S*\d\S{0,2}|\W*\w\W*")
INTERRUPTIONS = 2  # short lines in a row, such as a page's header, that a contents list may go on after


def without_contents(blocks: list[Block], settling: Settling, manuscript: Manuscript) -> list[Block]:
    parts: dict[int, str] = {}
    for index, block in enumerate(blocks):
        title = fold(bare(block.text)) if len(block.text) < 60 else ""
        if index in parts:
            continue
        if title in INDEX and index * 2 > len(blocks) and settling.allows("index"):
            parts |= dict.fromkeys(_index(blocks, index), "index")
        elif TITLE.fullmatch(title) and settling.allows("contents"):
            parts |= dict.fromkeys(_under_title(blocks, index), "contents")
        elif _has_leaders(block, index, blocks) and settling.allows("contents"):
            parts[index] = "contents"
    for index, part in parts.items():
        settling.found_part(part)
        message = CONTENTS_NOTE if part == "contents" else "The index made no rules."
        manuscript.note(blocks[index].place, message, "\n".join(lines_of(blocks[index])))
    return [block for index, block in enumerate(blocks) if index not in parts]


def lines_of(block: Block) -> list[str]:
    """All its words, for the report."""
    lines = [" ".join(filter(None, row)) for row in block.rows] or [f"{block.marker} {block.text}".strip()]
    return list(filter(None, lines))


def _under_title(blocks: list[Block], start: int) -> range:
    """An entry ends in a page number or is a link, or else its words come again as a heading."""
    last_seen = {_essence(line): index for index, block in enumerate(blocks) for line in lines_of(block)[:1]}
    end, first = start, ""
    for index in range(start + 1, len(blocks)):
        lines, block = lines_of(blocks[index]), blocks[index]

        def is_entry(line: str, index: int = index) -> bool:
            comes_again = not ends_sentence(line) and last_seen.get(_essence(line), 0) > index
            return bool(LEADERS.search(line)) or (len(line) < 300 and (comes_again or bool(ENDS_IN_PAGE.search(line))))

        is_listing = len(block.rows) > 2 and _most(lines, lambda line: bool(split_number(line)) and len(line) < 150)
        if first and lines and _essence(lines[0]) == first:
            break
        if _most(lines, LEADERS.search) or (end == index - 1 and (_most(lines, is_entry) or is_listing)):
            end, first = index, first or _essence(lines[0])
        elif index - end > INTERRUPTIONS or end == start or len(block.text) > 100 or split_number(block.text):
            break
    return range(start, end + 1 if end > start else start)


def _index(blocks: list[Block], start: int) -> range:
    end = start + 1
    while end < len(blocks) and _most(lines_of(blocks[end]), lambda line: INDEX_ENTRY.fullmatch(bare(line)[-120:])):
        end += 1
    return range(start, end if end > start + 1 else start)


def _essence(line: str) -> str:
    return "".join(filter(str.isalnum, line[:200])).casefold()


def _has_leaders(block: Block, index: int, blocks: list[Block]) -> bool:
    """Without a heading it takes three such lines near the front: "Sidings .... 15" may well be a speed."""
    if index > max(len(blocks) // 3, 10) or not (block.rows or block.text[-1:].isalnum()):
        return False
    if not _most(lines_of(block), _has_leader):
        return False
    near = [line for other in blocks[max(index - 2, 0) : index + 3] for line in lines_of(other) if _has_leader(line)]
    return len(near) >= 3 and sum(bool(split_number(line)) for line in near) >= 2


def _has_leader(line: str) -> bool:
    return bool(LEADS_TO_PAGE.search(line[-30:]))


def _most(lines: list[str], test: Callable[[str], object]) -> bool:
    return sum(bool(test(line)) for line in lines) * 2 > len(lines)
