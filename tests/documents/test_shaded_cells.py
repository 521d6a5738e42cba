"""A table that speaks through the shade of its empty cells carries a doubt."""

import pytest

from rulebook.importing.grids import SHADED
from rulebook.importing.html.reader import read_html
from rulebook.importing.pdf.reader import read_pdf
from rulebook.importing.word.reader import read_word
from tests.documents.files import at, docx, drawn, p, table

WORDS = [["Move", "Day", "Night"], ["Towing", "yes", ""], ["Roping", "", "yes"], ["Pushing", "", ""]]
CELLS = [[(y, x, words) for x, words in enumerate(row)] for y, row in enumerate(WORDS)]


def from_word(shaded):
    grey = '<w:tcPr><w:shd w:val="clear" w:fill="888888"/></w:tcPr>'
    return read_word(docx(table(*([grey * ((y, x) in shaded) + p(words) for y, x, words in row] for row in CELLS))))


def from_html(shaded):
    rows = ("".join(f"<td{' class=no' * ((y, x) in shaded)}>{words}" for y, x, words in row) for row in CELLS)
    return read_html(f"<style>.no {{ background: grey }}</style><table><tr>{'<tr>'.join(rows)}</table>")


def from_pdf(shaded):
    page = ""
    for y, x, words in (cell for row in CELLS for cell in row):
        box = f"{60 + 90 * x} {700 - 20 * y} 90 20 re"
        page += f"0.6 g {box} f 0 g " * ((y, x) in shaded) + f"{box} S " + at(66 + 90 * x, 706 - 20 * y, words)
    return read_pdf(drawn(page))


@pytest.mark.parametrize("read", [from_word, from_html, from_pdf])
@pytest.mark.parametrize(
    ("shaded", "expected"),
    [
        ({(1, 2), (2, 1)}, [SHADED]),
        ({(y, x) for y in (0, 2) for x in range(3)}, []),
        ({(y, 2) for y in range(4)}, []),
    ],
    ids=["single cells", "striped rows", "a whole column"],
)
def test_only_a_shade_that_tells_something_is_doubted(read, shaded, expected):
    [block] = read(shaded).blocks
    assert (block.rows, [doubt.message for doubt in block.doubts]) == (WORDS, expected)
