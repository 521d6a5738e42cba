"""Headers, footers and a converter's leftovers that still stand among a document's blocks."""

import re
from collections import defaultdict
from dataclasses import replace

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document
from rulebook.importing.manuscript import FURNITURE_NOTE, Manuscript
from rulebook.importing.numbering.modules import head_lines
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.contents import lines_of
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CAPTION, CHANGE_BOX, NOT_ROLES, PAGE_NUMBER, UNFINISHED, words
from rulebook.importing.wording import OBLIGES, bare, ends_sentence, is_deleted, names_a_person, starts_small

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
    found = _find(blocks, lines)
    settled = settling.names("furniture", [*document.furniture, *found])
    # What a reader knows by its place on the page, in this edition or the last, may be a heading anywhere else.
    remembered = settling.kept.furniture or ()
    patterns = {
        fold(line)
        for line in settled
        if line in found or (line not in document.furniture and (line not in remembered or _recurs(line, lines)))
    }
    patterns = {pattern for pattern in patterns if any(map(str.isalpha, pattern)) or pattern in found}
    dropped = {index for index, line in enumerate(lines) if line and patterns & {fold(line), fold(pattern_of(line))}}
    in_heads = {line for block in blocks for cell in head_lines(block) for line in cell}
    for page in [index for index in dropped if PAGE_NUMBER.fullmatch(lines[index])] if in_heads else ():
        dropped |= {index for index in range(max(page - 2, 0), min(page + 3, len(lines))) if lines[index] in in_heads}
    dropped -= set(_titles(blocks, lines, dropped))
    for index in sorted(dropped):
        manuscript.note(blocks[index].place, FURNITURE_NOTE, "\n".join(lines_of(blocks[index])))
    return [block for index, block in enumerate(blocks) if index not in dropped]


def pattern_of(line: str) -> str:
    return re.sub(r"\d+", "#", line)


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
    manuscript.note(block.place, "What a converter left behind was dropped.", " ".join(found))
    rows = [[LEFTOVER.sub("", cell).strip() for cell in row] for row in block.rows]
    block = replace(block, text=LEFTOVER.sub("", block.text).strip(), rows=rows, line_starts=[])
    return block if block.text or block.rows or block.marker else None


def _line(block: Block) -> str:
    """Its words, if it is short enough to be furniture."""
    if block.marker or len(block.text) > LONGEST or len(block.rows) > 3 or "](image:" in block.text:
        return ""
    line = bare(" ".join(lines_of(block)) if block.rows else block.text)
    return line if len(line) <= LONGEST else ""


def _titles(blocks: list[Block], lines: list[str], dropped: set[int]) -> list[int]:
    """The header often repeats the title on the cover, which stays there."""
    return [
        i for i in range(min(3, len(blocks))) if i in dropped and blocks[i].kind == "heading" and not lines[i].isupper()
    ][:1]


def _find(blocks: list[Block], lines: list[str]) -> list[str]:
    """A line is furniture if it recurs, and often stands where no line of the text could."""
    pages = {index for index, line in enumerate(lines) if PAGE_NUMBER.fullmatch(line)}
    found = [
        lines[index] if not re.search(r"\d", lines[index]) else pattern_of(lines[index]) for index in sorted(pages)
    ]
    found += [line for line in lines if line.isupper() and fold(line).replace(": ", " ").replace("-", " ") in MARKINGS]
    alike: dict[str, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        if index not in pages and line and not line.endswith("."):
            alike[pattern_of(line)].append(index)
    titles = [line.casefold() for block, line in zip(blocks[:5], lines, strict=False) if block.kind == "heading"]
    for pattern, indexes in alike.items():
        block, line = blocks[indexes[0]], lines[indexes[0]]
        if block.rows:
            first = bare(block.rows[0][0]).casefold()
            found += (
                [pattern] if len(indexes) > 1 and len(first) > 12 and any(t.startswith(first) for t in titles) else []
            )
        elif len(indexes) > 1 and _could_be_furniture(line):
            is_same = len({lines[index] for index in indexes}) == 1
            signs = sum(_is_out_of_place(blocks, index, pages, is_same) for index in indexes)
            but_for_page = {PAGE_NUMBER.sub("", lines[index]) for index in indexes}
            has_page = len(but_for_page) == 1 and not is_same and not OBLIGES.search(line)
            if has_page or (signs > 1 and signs * 3 >= len(indexes)):
                found.append(line if is_same else pattern)
    return list(dict.fromkeys(found))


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
