"""A picture that looks the same in the next edition is no change."""

from base64 import b64encode
from io import BytesIO

import pytest
from PIL import Image

from rulebook.editions import changes_in
from tests.importing.reading import bring

pytestmark = pytest.mark.django_db


def book(dot, mode="L", words="Stop at the board."):
    picture = Image.new("L", (60, 40), 200)
    picture.putpixel((30, 20), dot)
    picture.convert(mode).save(file := BytesIO(), "PNG")
    return f"1.1 {words}\n\n1.2 This is it: ![Board](data:image/png;base64,{b64encode(file.getvalue()).decode()})"


@pytest.mark.parametrize(
    ("dot", "mode", "changed", "kept"), [(101, "L", [], 1), (100, "RGB", [], 1), (110, "L", ["1.2"], 2)]
)
def test_only_what_can_be_seen_is_a_change(dot, mode, changed, kept):
    bring(book(100), publish=True)
    edition = bring(book(dot, mode, "Halt at the board."), publish=False).edition
    assert [change.entry.content.number for change in changes_in(edition)] == ["1.1", *changed]
    assert edition.book.images.count() == kept
