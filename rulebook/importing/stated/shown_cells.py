"""A row of rules with what its struck, raised and merged cells show."""

import re
from dataclasses import replace

from rulebook.files.cells import Stretch, StyledCell, struck_words
from rulebook.files.tables import Row
from rulebook.importing.blocks import Doubt
from rulebook.languages.saying import later, say

STRUCK = later("These words are struck out in the sheet. They were kept, struck out.")
DROPPED = later("These words are struck out, and were left out.")
KEPT = later("This is struck out, and was read all the same. If the rule is no more, delete it.")
WORDS = re.compile(r"((?:(?<=\n) *(?:[-*+]|\w{1,3}[.)]) +)?)(\S(?:.*\S)?)")


def as_shown(row: Row) -> tuple[Row, list[Doubt]]:
    cells, doubts = dict(row.cells), []
    for name, cell in row.cells.items():
        if not isinstance(cell, StyledCell):
            continue
        standing = "".join(stretch.plain for stretch in cell.stretches if not stretch.is_struck)
        if name == "text":
            cells[name], message = _marked(cell.stretches), STRUCK
        elif name == "title":
            cells[name] = _marked(tuple(Stretch(each.plain, each.is_struck) for each in cell.stretches))
            message = STRUCK
        elif standing.strip() or name == "roles":
            cells[name], message = standing, DROPPED
        else:
            message = KEPT
        if words := struck_words(cell):
            doubts.append(Doubt("struck", row.place(name), message, words))
    if len(roles := dict.fromkeys(part["roles"] for part in row.parts)) > 1:
        cells["roles"] = "" if "" in roles else cells["roles"].replace("\n\n", ", ")
        message = (
            say(
                "The rows of this rule name different roles. Its whole text is now for %(roles)s.", roles=cells["roles"]
            )
            if cells["roles"]
            else say("The rows of this rule name different roles. Its whole text is now for everyone.")
        )
        doubts.append(Doubt("cell", row.place("roles"), message, "; ".join(roles)))
    return replace(row, cells=cells), doubts


def _marked(stretches: tuple[Stretch, ...]) -> str:
    """The cell is Markdown already, so the marks go round each line's words, after any list marker."""
    whole, at, written = "".join(stretch.text for stretch in stretches), 0, ""
    for stretch in stretches:
        text = stretch.text
        is_in_a_word = any(re.fullmatch(r"\S\S", whole[max(edge - 1, 0) : edge + 1]) for edge in (at, at + len(text)))
        marks = [(f"<{stretch.script}>", f"</{stretch.script}>")] if stretch.script else []
        marks += [("<s>", "</s>") if is_in_a_word else ("~~", "~~")] if stretch.is_struck else []
        for opening, closing in marks:
            text = WORDS.sub(rf"\1{opening}\2{closing}", text)
        at, written = at + len(stretch.text), written + text
    return written
