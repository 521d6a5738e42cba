"""Blocks as one flat run, each with the number that it might be. A table that only lays out rules is taken apart."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.rule_tables import HEADERS, heading_of, in_usual_order
from rulebook.importing.rule_numbers import Number, follows, split_number
from rulebook.importing.typed.reader import blocks_of
from rulebook.importing.vocabulary import LABELS
from rulebook.importing.wording import bare, ends_sentence, is_deleted, looks_like_title, starts_small


@dataclass(slots=True, eq=False)
class Piece:
    block: Block  # whole, for the case that the number turns out to be part of the text
    number: Number | None = None
    is_certain: bool = False  # the number has a cell of its own, or is automatic
    cell: str = ""  # what stands between the number's cell and the text's


def pieces_of(blocks: list[Block], manuscript: Manuscript) -> list[Piece]:
    blocks = [part for block in blocks for part in _split_at_breaks(block)]
    loose = [None if block.kind == "table" else _piece(block) for block in blocks]
    has_clauses = sum(1 for p in loose if p and p.number and p.number.scheme in ("decimal", "article")) > 1
    pieces: list[Piece] = []
    for block, piece in zip(blocks, loose, strict=True):
        pieces += [piece] if piece else _table(block, has_clauses, manuscript)
    return pieces


def _split_at_breaks(block: Block) -> list[Block]:
    """Rules that only a line break sets apart, and a number with its role and text on the lines below it."""
    if block.kind != "paragraph" or "<br>" not in block.text:
        return [block]
    lines = [line.strip() for line in block.text.split("<br>")]
    parts, last = [replace(block, text=lines[0])], split_number(lines[0])
    for before, line in pairwise(lines):
        number = split_number(line)
        is_next = number and last and follows(last.text, number.text)
        is_rule = number and number.scheme in ("decimal", "prefixed", "article") and not starts_small(number.rest)
        is_rule = is_rule and (is_next or ends_sentence(before)) and last is not None
        is_serial = is_next and number and len(number.text) > 2 and ends_sentence(before)
        is_under_number = last and not last.rest and (before == parts[-1].text) and not ends_sentence(before)
        if line and (is_rule or is_serial or is_under_number):
            parts.append(Block("paragraph", block.place, line, level=block.level))
            last = number or last
        else:
            parts[-1].text += f"<br>{line}"
    return parts if parts[1:] else [block]


def _piece(block: Block) -> Piece:
    if automatic := split_number(block.marker):
        number = replace(automatic, rest=f"{automatic.rest} {block.text}".strip())
        is_list_like = number.scheme in ("whole", "bracketed") and (
            number.closer or len(number.text) < 3 or number.scheme == "bracketed"
        )
        return Piece(block, number, block.kind == "heading" or not is_list_like)
    if block.kind == "heading" and any(map(str.isalnum, block.marker)):  # "IV.", "B"
        return Piece(block, Number(block.marker.rstrip(".):"), "lettered", "", block.text), True)
    return Piece(block, None if any(map(str.isalnum, block.marker)) else split_number(block.text))


def _table(table: Block, has_clauses: bool, manuscript: Manuscript) -> list[Piece]:
    as_typed, table = table, table if has_clauses else in_usual_order(table, manuscript)
    places = table.row_places or [table.place] * len(table.rows)
    rows = [(place, row) for place, row in zip(places, table.rows, strict=True) if any(row)]
    if has_header := len(rows) > 1 and _is_header(rows[0][1]):
        (header_place, _), *rows = rows
    if not _lays_out_rules([row for _, row in rows], has_clauses, has_header):
        return [Piece(as_typed)] if rows else []
    if has_header:
        manuscript.note(
            header_place, "The header of a table of rules made no rule.", " ".join(next(filter(any, as_typed.rows)))
        )
    pieces: list[Piece] = []
    for is_data, run in groupby(rows, lambda pair: sum(map(bool, pair[1])) > 1 and not _number_in(pair[1])):
        alike = list(run)
        if is_data:  # a rule's own table, between the rows that lay out the rules
            pieces.append(Piece(Block("table", alike[0][0], rows=[row for _, row in alike])))
        else:
            pieces += [piece for place, row in alike for piece in _row(row, place)]
    pieces[0].block.comments += table.comments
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
