"""A document's table of rules may have its columns in any order. The other stages expect number, role, text."""

from dataclasses import replace

from rulebook.content import KINDS, fold
from rulebook.importing.blocks import Block, Remark
from rulebook.importing.vocabulary import COLUMNS, LABELS
from rulebook.importing.wording import bare, ends_sentence, looks_like_title, names_a_doer
from rulebook.languages.saying import say

HEADERS = {name: {name, *spellings.split("|")} for name, spellings in COLUMNS.items()}


def heading_of(cell: str) -> str:
    return fold(bare(cell)).rstrip(".:")


def in_usual_order(table: Block, remarks: list[Remark]) -> Block:
    rows = table.rows
    if not rows or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3:
        return table
    names = [next((name for name in HEADERS if heading_of(cell) in HEADERS[name]), "") for cell in rows[0]]
    if rows[1:] and all(names.count(name) == 1 for name in ("number", "roles", "text")):
        usual = [names.index(name) for name in ("number", "roles", "text")]
        kinds = [row[names.index("kind")] for row in rows[1:]] if "kind" in names else []
        if stated := {kind for kind in kinds if fold(kind) in KINDS}:
            message = say("Kinds follow from the layout, not from this column.")
            remarks.append(Remark("info", table.place, message, " ".join(sorted(stated))))
        header = [rows[0][index] for index in usual]
        return replace(table, rows=[header, *(_row(row, rows[0], names, usual) for row in rows[1:])])
    has_roles_last = len(rows[0]) == 3 and all(ends_sentence(row[1]) and looks_like_title(row[2], 6) for row in rows)
    if has_roles_last and sum(names_a_doer(fold(row[2])) for row in rows) * 2 > len(rows):
        return replace(table, rows=[[number, roles, text] for number, text, roles in rows])
    return table


def _row(row: list[str], header: list[str], names: list[str], usual: list[int]) -> list[str]:
    """What the other columns hold stays, as items after the text."""
    number, roles, text = (row[index] for index in usual)
    parts = [text]
    for index, cell in enumerate(row):
        if index in usual or not cell:
            continue
        if names[index] == "kind" and not roles and heading_of(cell) in LABELS:
            roles = cell
        elif names[index] == "title":
            parts.insert(0, f"**{bare(cell)}**" if text else cell)
        elif names[index] != "kind" or fold(cell) not in KINDS:
            parts.append("- " + f"{bare(header[index])}: {cell}".removeprefix(": "))
    return [number, roles, "\n\n".join(filter(None, parts))]
