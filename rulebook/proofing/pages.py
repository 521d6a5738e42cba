"""A page of a stored PDF as a picture."""

from io import BytesIO

from rulebook.languages.saying import say
from rulebook.refusals import Refused

WIDTH, TALLEST = 1400, 4000  # in pixels


def page_as_png(data: bytes, number: int) -> bytes:
    """`number` counts from 1."""
    from pypdfium2 import PdfDocument, PdfiumError  # slow to load

    from rulebook.importing.pdf.rendering import ONE_AT_A_TIME

    try:
        with ONE_AT_A_TIME, PdfDocument(data) as document:
            page = document[number - 1]
            width, height = page.get_size()
            bitmap = page.render(scale=min(WIDTH / width, TALLEST / height), may_draw_forms=False)
            picture = bitmap.to_pil().copy()
            bitmap.close()
    except PdfiumError:
        raise Refused(say("Page %(number)s of the PDF cannot be shown.", number=number)) from None
    picture.save(saved := BytesIO(), "PNG", compress_level=1)
    return saved.getvalue()
