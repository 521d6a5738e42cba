"""Blocks as one flat run, each with the number that it might have. A table that may lay out rules is taken apart."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from rulebook.content import fold
from rulebook.importing.blocks import Block, Doubt, Remark
from rulebook.importing.numbering.rule_tables import HEADERS, heading_of, in_usual_order
from rulebook.importing.rule_numbers import Number, split_number
from rulebook.importing.typed.reader import blocks_of
from rulebook.importing.vocabulary import LABELS
from rulebook.importing.wording import bare, ends_sentence, is_deleted, looks_like_title
from rulebook.languages.saying import say

# Pictures that float beside a paragraph, bullets within bullets, and the marks of a changed line.
BEFORE_NUMBER = re.compile(r"(?:!\[[^\]]*\]\(image:\w+\) ?|\\?[*❚▌│|] +|[▲►▶]|\\?\*(?=\d[^*]*\Z))+")


@dataclass(slots=True, eq=False)
class Table:
    """A table as it stood, for the case that none of its rows turns out to be a rule."""

    block: Block
    remarks: list[Remark]  # what is to be reported if some do
    names_roles: bool = False  # its header says that the middle column holds roles


@dataclass(slots=True, eq=False)
class Piece:
    block: Block  # whole, for the case that the number turns out to be part of the text
    number: Number | None = None
    is_certain: bool = False  # the number has a cell of its own, or is automatic
    cell: str = ""  # what stands between the number's cell and the text's
    table: Table | None = None
    follows_break: bool = False  # only a line break sets it apart from the piece before
    module: "Piece | None" = None  # the head of the module that it stands in, where pages name their module
    # Once the numbers are chosen:
    name: str = ""  # the rule's number in the book: "§ 5(2)" for the (2) under § 5
    family: str = ""
    above: "Piece | None" = None  # the module or article that it is counted within
    is_serial: bool = False  # its number says nothing of where it stands
    stands_alone: bool = False  # a heading that is under no other
    doubts: list[Doubt] = field(default_factory=list)
    is_broken_off: bool = False  # it may have been set apart only because it opens with a figure


def words_after(number: Number, block: Block) -> Block:
    offset = len(block.text) - len(number.rest)
    return replace(block, text=number.rest, line_starts=[at - offset for at in block.line_starts if at > offset])


def pieces_of(blocks: list[Block]) -> list[Piece]:
    loose = [[] if block.kind == "table" else _lines(block) for block in blocks]
    schemes = [piece.number.scheme for pieces in loose for piece in pieces if piece.number]
    has_clauses = schemes.count("decimal") + schemes.count("article") > 1
    return [piece for block, own in zip(blocks, loose, strict=True) for piece in own or _table(block, has_clauses)]


def _lines(block: Block) -> list[Piece]:
    """A line break may stand before a number, and between a number, its role and its text."""
    pieces = _pieces(block)
    if block.kind != "paragraph" or "<br>" not in block.text:
        return pieces
    lines = [line.strip() for line in block.text.split("<br>")]
    pieces = _pieces(replace(block, text=lines[0], line_starts=[]))
    last = pieces[0].number
    for before, line in pairwise(lines):
        number = split_number(line)
        is_under_number = last and not last.rest and before == pieces[-1].block.text and not ends_sentence(before)
        if line and (number or is_under_number):
            part = Block("paragraph", block.place, line, level=block.level, look=block.look, origin=block.origin)
            pieces.append(Piece(part, number, follows_break=not is_under_number))
            last = number or last
        else:
            piece = pieces[-1]
            piece.block.text += f"<br>{line}"
            piece.number = piece.number and replace(piece.number, rest=f"{piece.number.rest}<br>{line}")
    return pieces if pieces[1:] else _pieces(block)


def _pieces(block: Block) -> list[Piece]:
    whole = split_number(f"{block.marker} {block.text}") if block.marker[-1:] == "." else None
    if whole and whole.scheme in ("article", "division") and whole.text.startswith(f"{block.marker} "):
        return [Piece(block, whole)]  # "12. §" and "2. Abschnitt" are no list's items
    if automatic := split_number(block.marker, loosely=True):
        number = replace(automatic, rest=f"{automatic.rest} {block.text}".strip())
        is_list_like = number.scheme in ("bracketed", "letters") or (
            number.scheme == "whole" and (number.closer or len(number.text) < 3)
        )
        return _with_first_paragraph(Piece(block, number, block.kind == "heading" or not is_list_like))
    if any(map(str.isalnum, block.marker)):
        return [Piece(block)]
    before = BEFORE_NUMBER.match(block.text)
    typed = split_number(block.text[before.end() :] if before else block.text, loosely=True)
    if typed and before:
        kept = re.sub(r"\A(?:\* +)+", "", before[0])  # a mark may mean something, and a bullet does not
        typed = replace(typed, rest=f"{typed.rest} {kept}".strip())
    return _with_first_paragraph(Piece(block, typed))


def _with_first_paragraph(piece: Piece) -> list[Piece]:
    """§ 5 (1) Text, and 5.—(1) Text"""
    number, block = piece.number, piece.block
    opens = r"\(1\) |(?:1\\?\.|§ ?1(?:er|[º°])?\.?) [A-ZÀ-Ž]" if number and number.scheme == "article" else r"\(1\) "
    if (
        not number
        or not re.match(opens, number.rest)
        or not (number.scheme == "article" or ".—(" in block.text[:20].replace("*", ""))
    ):
        return [piece]
    head = replace(block, text=block.text.removesuffix(number.rest).strip(), line_starts=[])
    first = Block("paragraph", block.place, number.rest, origin=block.origin)
    return [Piece(head, replace(number, rest=""), piece.is_certain), Piece(first, split_number(number.rest))]


def _table(block: Block, has_clauses: bool) -> list[Piece]:
    table = Table(block, [])
    ordered = block if has_clauses else in_usual_order(block, table.remarks)
    places = block.row_places or [block.place] * len(ordered.rows)
    rows = [(place, row) for place, row in zip(places, ordered.rows, strict=True) if any(row)]
    if has_header := len(rows) > 1 and _is_header(rows[0][1]):
        (place, header), *rows = rows
        table.names_roles = any(heading_of(cell) in HEADERS["roles"] for cell in header)
        words = " ".join(next(filter(any, block.rows)))
        table.remarks.append(Remark("info", place, say("The header of a table of rules made no rule."), words))
    if not _lays_out_rules([row for _, row in rows], has_clauses, has_header):
        return [Piece(block)] if rows else []
    pieces: list[Piece] = []
    for is_data, run in groupby(rows, lambda pair: sum(map(bool, pair[1])) > 1 and not _number_in(pair[1])):
        alike = list(run)
        if is_data:  # a rule's own table, between the rows that lay out the rules
            pieces.append(Piece(Block("table", alike[0][0], rows=[row for _, row in alike])))
        else:
            pieces += [piece for place, row in alike for piece in _row(row, place)]
    is_box = not any(piece.number for piece in pieces)
    for piece in pieces:
        piece.block.origin, piece.table = block.origin, None if is_box else table
    pieces[0].block.comments += block.comments
    return pieces


def _is_header(row: list[str]) -> bool:
    names = [heading_of(cell) for cell in row if cell]
    between = HEADERS["roles"] | HEADERS["title"]
    last_is_text = names[-1] in (HEADERS["text"] | {"rule"}) - {"description", "content"} or (
        len(names) == 3 and names[1] in HEADERS["roles"]
    )
    return len(names) in (2, 3) and names[0] in HEADERS["number"] and last_is_text and set(names[1:-1]) <= between


def _number_in(row: list[str]) -> Number | None:
    number = split_number(row[0]) if len(row[0]) < 70 else None
    return number if number and not number.rest else None


def _lays_out_rules(rows: list[list[str]], has_clauses: bool, has_header: bool) -> bool:
    filled = [[cell for cell in row if cell] for row in rows]
    numbered = [(number, cells) for row, cells in zip(rows, filled, strict=True) if (number := _number_in(row))]
    fits = [len(cells) <= (3 if _number_in(row) else 1) for row, cells in zip(rows, filled, strict=True)]
    if not all(fits) and not (fits[0] and _number_in(rows[0]) and sum(fits) * 2 >= len(fits)):
        return False
    if not numbered:  # a box
        return len(rows) == 1 or any("\n\n" in cells[0] for cells in filled)
    if has_header:
        return True
    if has_clauses and len(rows) > 1 and all(n.scheme == "whole" and len(n.text) < 3 for n, _ in numbered):
        return False
    if any(ends_sentence(cells[-1]) or is_deleted(cells[-1]) or "\n" in cells[-1] for _, cells in numbered):
        return True
    is_headings = all(n.scheme != "whole" or len(n.text) > 2 for n, _ in numbered) and len(rows) < 3
    return (len(rows) == 1 or is_headings) and all(
        looks_like_title(cells[-1], 40) or fold(bare(cells[-1])) in LABELS for _, cells in numbered if cells[1:]
    )


def _row(row: list[str], place: str) -> list[Piece]:
    cells, number = [cell for cell in row if cell], _number_in(row)
    if number is None:
        return [Piece(block) for block in blocks_of(cells[0], place)]
    cells = [cells[0], *cells[2:]] if len(cells) > 2 and cells[1] in ("-", "\\-", "–", "—") else cells
    cell = cells[1] if len(cells) > 2 else ""
    blocks = blocks_of("\n\n".join(cells[2:] if cell else cells[1:]), place)
    rest = blocks.pop(0).text if blocks and blocks[0].kind in ("paragraph", "heading") else ""
    whole = Block("paragraph", place, " ".join(filter(None, (cells[0], cell, rest))))
    is_list_like = number.scheme == "bracketed" or (number.scheme == "whole" and len(number.text) < 3 and not cell)
    return [Piece(whole, replace(number, rest=rest), not is_list_like, cell), *map(Piece, blocks)]
