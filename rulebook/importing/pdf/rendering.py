"""Takes a part of a page as a PNG."""

import threading
from contextlib import closing
from io import BytesIO
from typing import Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfBitmap, PdfMatrix

from rulebook.importing.pdf.lines import Box
from rulebook.importing.pdf.words import Frame

MOST_PIXELS_ACROSS = 2000
ONE_AT_A_TIME = threading.Lock()  # PDFium is not safe to call from two threads


def picture_of(page: Any, frame: Frame, box: Box, scale: float) -> bytes:
    """Pixels are counted from the box's own corner, so a figure that only moved is the same picture."""
    page.set_rotation(90 * frame.quarter_turns)
    scale = min(scale, MOST_PIXELS_ACROSS / max(box.width, box.height))
    with closing(_rendered(page, box, scale / 4, pdfium.FPDFBitmap_BGR)) as glance:
        pixels = bytes(glance.buffer)
    is_grey = pixels[::3] == pixels[1::3] == pixels[2::3]  # which takes a third of the memory and of the time
    with closing(_rendered(page, box, scale, pdfium.FPDFBitmap_Gray if is_grey else pdfium.FPDFBitmap_BGR)) as bitmap:
        bitmap.to_pil().save(saved := BytesIO(), "PNG", compress_level=4)
    return saved.getvalue()


def greys_of(page: Any, frame: Frame, scale: float) -> Any:
    """The whole page, as Pillow's image."""
    page.set_rotation(90 * frame.quarter_turns)
    scale = min(scale, MOST_PIXELS_ACROSS / max(frame.size))
    with closing(_rendered(page, Box(0, 0, *frame.size), scale, pdfium.FPDFBitmap_Gray)) as bitmap:
        return bitmap.to_pil().copy()


def greys_in(page: Any, frame: Frame, box: Box, scale: float) -> bytes:
    page.set_rotation(90 * frame.quarter_turns)
    scale = min(scale, MOST_PIXELS_ACROSS / max(box.width, box.height, 1))
    with closing(_rendered(page, box, scale, pdfium.FPDFBitmap_Gray)) as bitmap:
        return bytes(bitmap.buffer)


def _rendered(page: Any, box: Box, scale: float, colours: int) -> Any:
    width, height = (max(round(side * scale), 1) for side in (box.width, box.height))
    matrix = PdfMatrix().translate(-box.left, -box.top).scale(scale, scale)
    bitmap = PdfBitmap.new_native(width, height, colours)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix.to_raw(), pdfium.FS_RECTF(0, 0, width, height), 0)
    return bitmap
