"""Takes a part of a page as a PNG."""

from contextlib import closing
from io import BytesIO
from typing import Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfBitmap, PdfMatrix

from rulebook.importing.pdf.lines import Box
from rulebook.importing.pdf.words import Frame

MOST_PIXELS_ACROSS = 2000


def picture_of(page: Any, frame: Frame, box: Box, scale: float) -> bytes:
    """Pixels are counted from the box's own corner, so a figure that only moved is the same picture."""
    from PIL import Image

    scale = min(scale, MOST_PIXELS_ACROSS / max(box.width, box.height))
    width, height = (max(round(side * scale), 1) for side in (box.width, box.height))
    page.set_rotation(90 * frame.quarter_turns)
    matrix = PdfMatrix().translate(-box.left, -box.top).scale(scale, scale)
    with closing(PdfBitmap.new_native(width, height, pdfium.FPDFBitmap_BGR)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix.to_raw(), pdfium.FS_RECTF(0, 0, width, height), 0)
        red, green, blue = (memoryview(bitmap.buffer).cast("B")[at::3].tobytes() for at in range(3))
        picture = Image.frombytes("L", (width, height), red) if red == green == blue else bitmap.to_pil()
    picture.save(saved := BytesIO(), "PNG", compress_level=4)
    return saved.getvalue()
