"""A picture that is cut short is refused, also in a process that has made a PDF."""

import random
from io import BytesIO

import pytest
from PIL import Image, ImageFile

from rulebook.editing.images import content_type_of
from rulebook.importing.pictures import usable_picture
from rulebook.refusals import Refused


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_half_a_picture_is_neither_uploaded_nor_imported(kind, monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint does
    Image.frombytes("L", (80, 80), random.Random(1).randbytes(6400)).save(file := BytesIO(), kind)
    whole = file.getvalue()
    assert usable_picture(whole) == whole
    assert usable_picture(whole[: len(whole) // 2]) is None
    with pytest.raises(Refused, match="not a whole PNG or JPEG"):
        content_type_of(whole[: len(whole) // 2])
    assert ImageFile.LOAD_TRUNCATED_IMAGES
