"""Headers, footers and a converter's leftovers that still stand among a document's blocks."""

import re
from collections import defaultdict
from dataclasses import replace

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document
from rulebook.importing.manuscript import FURNITURE_NOTE, Manuscript
from rulebook.importing.markup import pattern_of
from rulebook.importing.numbering.modules import head_lines
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.contents import lines_of
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CAPTION, CHANGE_BOX, NOT_ROLES, PAGE_NUMBER, UNFINISHED, words
from rulebook.importing.wording import OBLIGES, bare, ends_sentence, is_deleted, names_a_person, starts_small
from rulebook.languages.saying import say

LEFTOVER = re.compile(
    r"\\?\[bookmark: [^\]\n]{1,80}\]|(?:\\?\[\\?\])?\{#[\w\\.:-]{1,80}(?: \.[\w-]+)*\}|"
    r"<a (?:id|name)=[^>]{1,80}>(?:</a>)?"
)
MARKINGS = words("markings")
ITEM = re.compile(r"\(?([a-z]|\d{1,2})[.)](?: |\Z)")
LONGEST = 150


def without_furniture(
    blocks: list[Block], document: Document, settling: Settling, manuscript: Manuscript
) -> list[Block]:
    blocks = [block for block in (_without_leftovers(block, manuscript) for block in blocks) if block]
    lines = [_line(block) for block in blocks]
    patterns = _settle_patterns(blocks, lines, document, settling)
    dropped = {index for index, line in enumerate(lines) if line and patterns & {fold(line), fold(pattern_of(line))}}
    in_heads = {line for block in blocks for cell in head_lines(block) for line in cell}
    for page in [index for index in dropped if PAGE_NUMBER.fullmatch(lines[index])] if in_heads else ():
        dropped |= {index for index in range(max(page - 2, 0), min(page + 3, len(lines))) if lines[index] in in_heads}
    if blocks and blocks[0].kind == "heading" and fold(lines[0]) not in MARKINGS:
        dropped.discard(0)  # the header often repeats the title on the cover
    for index in sorted(dropped):
        manuscript.note(blocks[index].place, FURNITURE_NOTE, "\n".join(lines_of(blocks[index])), "furniture")
    return [block for index, block in enumerate(blocks) if index not in dropped]


def _settle_patterns(blocks: list[Block], lines: list[str], document: Document, settling: Settling) -> set[str]:
    """What a reader knows by its place on the page, in this edition or the last, may be a heading anywhere else."""
    found, remembered = _find(blocks, lines), settling.kept.furniture or ()

    def is_meant(pattern: str) -> bool:
        is_by_place = pattern in document.furniture or (pattern in remembered and not _recurs(pattern, lines))
        return pattern in found or (any(map(str.isalpha, pattern)) and not is_by_place)

    return set(map(fold, filter(is_meant, settling.names("furniture", [*document.furniture, *found]))))


def _recurs(pattern: str, lines: list[str]) -> bool:
    alike = [line for line in lines if line and pattern in (line, pattern_of(line))]
    return len(alike) > 2 and _could_be_furniture(alike[0])


def _without_leftovers(block: Block, manuscript: Manuscript) -> Block | None:
    texts = [block.text, *(cell for row in block.rows for cell in row)]
    found = [
        left
        for text in texts
        if "[bookmark" in text or "{#" in text or "<a " in text
        for left in LEFTOVER.findall(text)
    ]
    if not found:
        return block
    manuscript.note(block.place, say("What a converter left behind was dropped."), " ".join(found))
    rows = [[LEFTOVER.sub("", cell).strip() for cell in row] for row in block.rows]
    block = replace(block, text=LEFTOVER.sub("", block.text).strip(), rows=rows, line_starts=[])
    return block if block.text or block.rows or block.marker else None


def _line(block: Block) -> str:
    """Its words, if it is short enough to be furniture."""
    if block.marker or len(block.text) > LONGEST or len(block.rows) > 3 or "](image:" in block.text:
        return ""
    line = bare(" ".join(lines_of(block)) if block.rows else block.text)
    return line if len(line) <= LONGEST else ""


def _find(blocks: list[Block], lines: list[str]) -> list[str]:
    """A line is furniture if it recurs, and often stands where no line of the text could."""
    pages = {index for index, line in enumerate(lines) if PAGE_NUMBER.fullmatch(line)}
    found = [pattern_of(lines[index]) for index in sorted(pages)]
    found += [line for line in lines if line.isupper() and re.sub(": |-", " ", fold(line)) in MARKINGS]
    alike: dict[str, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if index not in pages and line and not line.endswith("."):
            alike[pattern_of(line)].append(index)
    for pattern, indexes in alike.items():
        block, line = blocks[indexes[0]], lines[indexes[0]]
        if len(indexes) > 1 and block.rows and _repeats_title(block, blocks):
            found.append(pattern)
        elif len(indexes) > 1 and not block.rows and _could_be_furniture(line):
            is_same = len({lines[index] for index in indexes}) == 1
            signs = sum(_is_out_of_place(blocks, index, pages, is_same) for index in indexes)
            counts_pages = not is_same and len({PAGE_NUMBER.sub("", lines[index]) for index in indexes}) == 1
            if (counts_pages and not OBLIGES.search(line)) or (signs > 1 and signs * 3 >= len(indexes)):
                found.append(line if is_same else pattern)
    return list(dict.fromkeys(found))


def _repeats_title(table: Block, blocks: list[Block]) -> bool:
    first = fold(bare(table.rows[0][0]))
    return len(first) > 12 and any(b.kind == "heading" and fold(bare(b.text)).startswith(first) for b in blocks[:5])


def _could_be_furniture(line: str) -> bool:
    folded = fold(line)
    is_text = ends_sentence(line) or starts_small(line) or is_deleted(line) or names_a_person(folded)
    is_label = folded in NOT_ROLES or folded in UNFINISHED or CAPTION.match(line) or CHANGE_BOX.match(line)
    return not (is_text or is_label or split_number(line)) and sum(map(str.isalpha, line)) > 3


def _is_out_of_place(blocks: list[Block], index: int, pages: set[int], is_same: bool) -> bool:
    """Beside a page's number, in mid-sentence, between two items of a list, or as a heading with nothing under it."""
    if not pages.isdisjoint((index - 1, index + 1)):
        return True
    if not 0 < index < len(blocks) - 1:
        return False
    before, block, after = blocks[index - 1 : index + 2]
    items = [found[1] for b in (before, after) if (found := ITEM.match(b.marker) or ITEM.match(b.text))]
    if len(items) == 2 and len(items[1]) == 1 and ord(items[1]) == ord(items[0][-1]) + 1 and before.kind != "heading":
        return items[1].isalpha() or not before.text.endswith(".")
    is_unfinished = before.kind != "heading" and len(before.text.split()) > 4 and not ends_sentence(before.text)
    is_empty = block.kind == after.kind == "heading" and after.level <= block.level
    return (is_unfinished and after.kind == "paragraph" and starts_small(after.text)) or (is_empty and is_same)
