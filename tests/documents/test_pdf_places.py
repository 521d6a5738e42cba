"""What the PDF reader tells of each block besides its words, and what it leaves out."""

from io import BytesIO

import pytest
from pypdf import PdfWriter
from pypdf.generic import RectangleObject

from rulebook.importing.blocks import Look
from rulebook.importing.pdf.reader import read_pdf
from tests.documents.files import at, drawn, printed, shown

LONG = "The driver keeps a sharp lookout for anything that stands on the line ahead and is ready to stop short of it"


def test_a_block_tells_its_size_and_indent():
    blocks = read_pdf(drawn(at(60, 740, "Fog", 16) + at(60, 700, f"{LONG}.") + at(90, 660, "Whistle."))).blocks
    assert [block.look for block in blocks] == [Look(16, 0), Look(10, 0), Look(10, 30)]


@pytest.mark.parametrize(
    ("turn", "middle"), [(0, (0.25, 0.1)), (90, (0.9, 0.25)), (180, (0.75, 0.9)), (270, (0.1, 0.75))]
)
def test_a_spot_is_on_the_page_as_it_is_cropped_and_turned(turn, middle):
    writer = PdfWriter(clone_from=BytesIO(drawn(at(188, 647, "Stop."))))
    writer.pages[0].cropbox = RectangleObject((100, 200, 500, 700))
    writer.pages[0].rotate(turn)
    writer.write(saved := BytesIO())
    [spot] = read_pdf(saved.getvalue()).blocks[0].spots
    assert ((spot.left + spot.right) / 2, (spot.top + spot.bottom) / 2) == pytest.approx(middle, abs=0.01)


def test_a_paragraph_has_a_spot_on_each_of_its_pages():
    [block] = read_pdf(drawn(at(60, 200, f"{LONG} and"), at(60, 700, "whistles."))).blocks
    assert [spot.page for spot in block.spots] == [1, 2]


def test_the_starts_of_wrapped_lines_are_told():
    body = "<ol><li>Run at <b>low</b> speed over 5 m<sup>2</sup> and<br><i>see</i> the rule in<br>part (two).</ol>"
    [block] = read_pdf(printed(body)).blocks
    assert [block.text[start:] for start in block.line_starts] == ["*see* the rule in part (two).", "part (two)."]


@pytest.mark.parametrize("numbers", [("7.14.2.10.1", "7.14.2.10.2"), ("K 3.1.1", "K 3.1.2"), ("K 3", "K 4")])
def test_a_hanging_number_opens_its_own_block(numbers):
    page = "".join(
        at(40, y, number) + at(90, y, LONG) + at(90, y - 12, LONG.lower())
        for y, number in zip((700, 676), numbers, strict=True)
    )
    assert shown(read_pdf(drawn(page))) == [f"{number} {LONG} {LONG.lower()}" for number in numbers]


def paged(foot, y=30, size=8):
    return drawn(*(at(60, 700, f"{LONG}.") + at(60, y, foot.format(page), size) for page in (1, 2, 3)))


def test_furniture_is_listed_and_can_be_kept():
    data = paged("Valley line 2031, sheet {}")
    document = read_pdf(data)
    assert (document.furniture, [block.doubts for block in document.blocks]) == (["Valley line #, sheet #"], [[]] * 3)
    kept = read_pdf(data, keep=document.furniture)
    assert (kept.furniture, shown(kept)[1]) == ([], "Valley line 2031, sheet 1")


def test_a_sentence_that_ends_each_page_stays():
    assert shown(read_pdf(paged("Then tell the signaller.", 90, 10)))[1::2] == ["Then tell the signaller."] * 3


def test_a_sentence_in_the_bottom_margin_is_left_out_with_a_doubt():
    blocks = read_pdf(paged("Not valid on paper.", 30, 10)).blocks
    assert [(d.cause, d.place, d.source) for b in blocks for d in b.doubts] == [
        ("furniture", "page 1", "Not valid on paper.")
    ]
