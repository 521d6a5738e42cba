"""A document's own contents list and index, which make no rules."""

import re
from collections.abc import Callable

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import CONTENTS_NOTE, Manuscript
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.rule_numbers import parts_of, split_number
from rulebook.importing.vocabulary import CONTENTS, any_of, words
from rulebook.importing.wording import bare, ends_sentence
from rulebook.languages.saying import say

TITLE = re.compile(rf"(?:{any_of(CONTENTS)})(?::|\s*[-–—(].*)?")
INDEX = words("index")
LEADERS = re.compile(r"\.{5}|(?:\. ){4}|…{2}")
LEADS_TO_PAGE = re.compile(r"(?:\.{4}|(?:\. ){3}\.?|…{2})\s*(?:\d{1,4}|[ivx]{1,5})\Z")
ENDS_IN_PAGE = re.compile(r"\D[\s.]\d{1,4}\Z|\]\(#[^)]*\)\Z")
INDEX_ENTRY = re.compile(r"[^\W\d].{0,100}[ ,.]\S*\d\S{0,2}|\W*\w\W*")
INTERRUPTIONS = 2  # short lines in a row, such as a page's header, that a contents list may go on after


def without_contents(blocks: list[Block], settling: Settling, manuscript: Manuscript) -> list[Block]:
    parts: dict[int, str] = {}
    last_seen: dict[str, int] = {}
    for index, block in enumerate(blocks):
        title = fold(bare(block.text)) if len(block.text) < 60 else ""
        if index in parts:
            continue
        if title in INDEX and index * 2 > len(blocks) and settling.allows("index"):
            parts |= dict.fromkeys(_index(blocks, index), "index")
        elif TITLE.fullmatch(title) and settling.allows("contents"):
            last_seen = last_seen or {_essence(line): at for at, b in enumerate(blocks) for line in lines_of(b)[:1]}
            parts |= dict.fromkeys(_under_title(blocks, index, last_seen), "contents")
        elif _has_leaders(block, index, blocks) and settling.allows("contents"):
            parts[index] = "contents"
    for index, part in parts.items():
        settling.found_part(part)
        message = CONTENTS_NOTE if part == "contents" else say("The index made no rules.")
        manuscript.note(blocks[index].place, message, "\n".join(lines_of(blocks[index])), part)
    return [block for index, block in enumerate(blocks) if index not in parts]


def lines_of(block: Block) -> list[str]:
    """All its words, for the report."""
    lines = [" ".join(filter(None, row)) for row in block.rows] or [f"{block.marker} {block.text}".strip()]
    return list(filter(None, lines))


def _under_title(blocks: list[Block], start: int, last_seen: dict[str, int]) -> range:
    """An entry has leaders, ends in a page number or is a link, or else its words come again as a heading."""
    end, first, has_leaders = start, "", False
    for index in range(start + 1, len(blocks)):
        block, lines = blocks[index], lines_of(blocks[index])
        if first and lines and _essence(lines[0]) == first:
            break
        again = [
            line for line in lines if last_seen.get(_essence(line), 0) > index and len(line) < 300 and not has_leaders
        ]
        is_sure = _most(lines, LEADERS.search) or len(list(filter(split_number, again))) * 2 > len(lines)
        is_listing = len(block.rows) > 2 and _most(lines, lambda line: split_number(line) and len(line) < 150)
        likely = [line for line in lines if (line in again and not ends_sentence(line)) or ENDS_IN_PAGE.search(line)]
        if is_sure or (end == index - 1 and (is_listing or (len(likely) * 2 > len(lines) and len(block.text) < 300))):
            end, first, has_leaders = index, first or _essence(lines[0]), _most(lines, LEADERS.search)
        elif index - end > INTERRUPTIONS or len(block.text) > 100 or ends_sentence(block.text):
            break
    return range(start, end + 1 if end > start else start)


def _index(blocks: list[Block], start: int) -> range:
    end = start + 1
    while end < len(blocks) and _most(lines_of(blocks[end]), lambda line: INDEX_ENTRY.fullmatch(bare(line)[-120:])):
        end += 1
    return range(start, end if end > start + 1 else start)


def _essence(line: str) -> str:
    """The same for an entry and its heading, though one says "Chapter" or the other is wrapped."""
    number = split_number(line)
    words = "".join(filter(str.isalnum, LEADERS.split((number.rest if number else line)[:200])[0])).casefold()
    return f"{parts_of(number.text)}{words[:24]}" if number else words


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
