"""Titles and roles in a page's outer margin open the text beside them."""

import pytest

from rulebook.importing.pdf.reader import read_pdf
from tests.documents.files import printed, shown

TEXT = (
    "The gates of crossing {} are shut by hand before the train is called on, and opened once its tail lamp is clear."
)
SIDES = {
    "left": "p { margin-left: 70pt } b { float: left; margin-left: -70pt; width: 60pt }",
    "right": "p { margin-right: 70pt } b { float: right; margin-right: -70pt; width: 60pt }",
}


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("number", "size"), [("({}) ", 10), ("4.{} ", 8), ("", 10)])
def test_a_note_is_not_read_in_the_middle_of_a_sentence(side, number, size):
    notes = dict(enumerate(["Gates", "Keeper and guard on duty", "At night"], 1))
    body = "".join(f"<p><b>{note}</b>{number.format(n)}{TEXT.format(n)}" for n, note in notes.items())
    document = read_pdf(printed(body, f"{SIDES[side]} p {{ margin-bottom: 24pt }} b {{ font-size: {size}pt }}"))
    assert shown(document) == [f"{number.format(n)}**{note}** {TEXT.format(n)}" for n, note in notes.items()]
    assert [doubt.source for block in document.blocks for doubt in block.doubts] == ["Gates"]


def test_the_last_column_of_a_table_is_no_margin():
    rows = "".join(f"<tr><td>The gates of crossing {n} are shut by hand<td><b>Keeper</b>" for n in (1, 2, 3))
    document = read_pdf(printed(f"<table><tr><th>Task<th>Who{rows}</table>", "td, th { padding: 4pt 12pt }"))
    assert [len(block.rows) for block in document.blocks] == [4]
