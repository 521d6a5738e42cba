"""What is pasted, as rule text: from Word, Excel or a web page through the import's HTML reader, or from plain text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from rulebook import limits
from rulebook.content import tidy_text
from rulebook.importing.blocks import Block, Document
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.telling import MESSAGES
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.blocks import MARKER
from rulebook.text.escaping import escape_text
from rulebook.text.render import plain_text

# Word's second and third bullets reach plain text as the letters that its symbol fonts draw them with.
OPENING = re.compile(rf"(?P<marker>[-–*•·●◦○▪■➢\uf020-\uf0ff]|[o§Øü](?=\t\D)|{MARKER.pattern})[ \t]+(?=\S)")
NUMBER_AND_WORDS = re.compile(r"\S*\d\.\d\S*\t[^\t]*[^\W\d_] [^\t]*")
# A spreadsheet puts a cell of several lines in quotation marks.
QUOTED_CELL = re.compile(r'(?<![^\t\r\n])"((?:[^"\t]|"")*)"(?![^\t\r\n])')
CELL_BREAK = "\x1f"
LIST_NUMBER = re.compile(r"\(?(\d{1,3})[.)]")


class PastedRule(NamedTuple):
    number: str  # as it was pasted; empty for words that came before the first number
    title: str
    text: str


def read_clipboard(html: str, plain: str) -> Document:
    from rulebook.importing.html.reader import read_html  # brings lxml with it

    try:
        document = read_html(html, keeps_underline=True) if html.strip() else None
    except Refused:
        if not plain.strip():
            raise
        document = None
    document = document or Document(list(_plain_blocks(plain[: 2 * limits.RULE_CHARACTERS])))
    if len(text_of(document)) > limits.RULE_CHARACTERS:
        raise Refused(
            say(
                "That is more than the %(limit)s characters of a rule. Import it as a file.",
                limit=grouped(limits.RULE_CHARACTERS),
            )
        )
    return document


def text_of(document: Document) -> str:
    return tidy_text(blocks_as_markdown(document.blocks))


def losses_in(document: Document) -> list[str]:
    """What could not be kept, for the author."""
    said = (
        f"{remark.message} “{remark.source[:80]}”" if remark.source else remark.message
        for remark in document.remarks
        if (remark.source or remark.grade == "warning") and remark.message != MESSAGES["struck"]  # those are kept
    )
    return list(dict.fromkeys(said))


def rules_in(document: Document) -> list[PastedRule]:
    """Nothing unless several paragraphs are numbered. Among numbers such as 4.2, a list's 1. and 2. stay a list."""
    for numbered in (_by_rule_number, _by_list_number):
        starts = {at: found for at, block in enumerate(document.blocks) if (found := numbered(block))}
        if len(starts) > 1:
            edges = sorted({0, *starts, len(document.blocks)})
            return [_rule(starts.get(a), document.blocks[a:b]) for a, b in pairwise(edges)]
    return []


def _by_rule_number(block: Block) -> tuple[str, str] | None:
    number = None if block.rows else split_number(f"{block.marker} {block.text}".strip())
    if number is None or number.rest[:1].islower():  # "1.5 m from the rail"
        return None
    is_a_count = number.scheme in ("whole", "bracketed", "lettered") and len(number.text.strip("()")) < 3
    return None if is_a_count and block.kind != "heading" else (number.text, number.rest)


def _by_list_number(block: Block) -> tuple[str, str] | None:
    marker, _, words = f"{block.marker} {block.text}".strip().partition(" ")
    found = LIST_NUMBER.fullmatch(marker)
    return (found[1], words) if found and (block.kind == "heading" or not block.level) else None


def _rule(start: tuple[str, str] | None, blocks: Sequence[Block]) -> PastedRule:
    if start is None:
        return PastedRule("", "", blocks_as_markdown(blocks))
    (number, words), first = start, blocks[0]
    least = min((block.level for block in blocks[1:] if block.kind != "heading" and not block.rows), default=0)
    rest = [replace(block, level=max(block.level - least, 0)) for block in blocks[1:]]
    if first.kind == "heading" and not re.search(r"~~|<s>|\]\(", words):
        return PastedRule(number, plain_text(words), blocks_as_markdown(rest))
    return PastedRule(number, "", blocks_as_markdown([Block("paragraph", first.place, words), *rest]))


def _plain_blocks(plain: str) -> Iterator[Block]:
    lines = re.split(r"\r\n|[\r\n\v\u2028]", QUOTED_CELL.sub(_on_one_line, plain))
    for has_cells, alike in groupby(zip(lines, _are_rows(lines), strict=True), itemgetter(1)):
        run = [line for line, _ in alike]
        if has_cells and len(run) > 1:
            yield Block("table", "", rows=[list(map(_cell, line.split("\t"))) for line in run])
        else:
            yield from _paragraphs([line.replace(CELL_BREAK, " ") for line in run])


def _on_one_line(cell: re.Match[str]) -> str:
    is_among_cells = "\t" in cell.string[max(cell.start() - 1, 0) : cell.end() + 1]
    return re.sub(r"\r?\n", CELL_BREAK, cell[1]).replace('""', '"') if is_among_cells and "\n" in cell[1] else cell[0]


def _cell(words: str) -> str:
    return "<br>".join(escape_text(line, in_cell=True) for line in words.split(CELL_BREAK))


def _are_rows(lines: Sequence[str]) -> list[bool]:
    """Under a row, a line with as many tabs is a row too, though its first cells are empty."""
    rows: list[bool] = []
    for at, line in enumerate(lines):
        is_indented = rows[-1:] == [True] and line[:1] == "\t" and not OPENING.match(line.lstrip())
        rows.append(_has_cells(line) or (is_indented and line.count("\t") == lines[at - 1].count("\t")))
    return rows


def _has_cells(line: str) -> bool:
    if opening := OPENING.match(line.lstrip()):
        return "\t" in line.strip()[opening.end() :]
    return bool(line.strip()) and "\t" in line.lstrip("\t") and not NUMBER_AND_WORDS.fullmatch(line.strip())


def _paragraphs(lines: Sequence[str]) -> list[Block]:
    """A line is a paragraph, as in Word, unless it plainly goes on from the line before, as in a PDF."""
    blocks: list[Block] = []
    levels: list[tuple[int, str]] = []  # the indent and the sort of marker of each open list
    before = ""
    for line in lines:
        words = line.strip()
        if opening := OPENING.match(words):
            marker = opening["marker"] if MARKER.fullmatch(opening["marker"]) else "-"
            level = (len(line) - len(line.lstrip()), _sort_of(opening["marker"], blocks))
            levels[levels.index(level) if level in levels else len(levels) :] = [level]
            blocks.append(Block("item", "", words[opening.end() :], marker, len(levels) - 1))
        elif words[:1].islower() and before and before[-1] not in ".:;!?":
            blocks[-1].text += f" {words}"
        elif words:
            blocks.append(Block("paragraph", "", words))
            levels = []
        before = words
    return [replace(block, text=escape_text(" ".join(block.text.split("\t")))) for block in blocks]


def _sort_of(marker: str, earlier: Sequence[Block]) -> str:
    """ "2." and "3." are of one sort. So are "h)" and "i)", but not "a)" and "i)"."""
    if not MARKER.fullmatch(marker):
        return marker
    label = marker.strip("().")
    follows_letter = len(label) == 1 and any(
        b.marker == marker.replace(label, chr(ord(label) - 1)) for b in earlier[-30:]
    )
    is_roman = set(label.lower()) <= set("ivx") and not follows_letter
    sort = "1" if label[0].isdigit() else "i" if is_roman else "a"
    return marker.replace(label, sort.upper() if label[0].isupper() else sort)
