"""Opens a PDF and reads it a page at a time, keeping only each page's lines."""

import threading
from collections.abc import Callable
from contextlib import closing
from typing import Any

from pypdfium2 import PdfDocument, PdfiumError
from pypdfium2.raw import FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY

from rulebook import limits
from rulebook.files.containers import container_of
from rulebook.importing.blocks import Document, Remark
from rulebook.importing.pdf.drawings import Drawings, read_drawings
from rulebook.importing.pdf.figures import figures_in, picture_of
from rulebook.importing.pdf.glyphs import frame_of, read_glyphs
from rulebook.importing.pdf.lines import Box, Glyph, Line, Sheet, lines_of
from rulebook.importing.pdf.tables import ruled_tables
from rulebook.importing.pictures import keep_picture
from rulebook.importing.symbols import UNKNOWN
from rulebook.refusals import Refused

Progress = Callable[[int, int], None]
DAMAGED = "The PDF is damaged or cut short. Save or download it again."
RUN_OCR = "Run OCR on it, for example with OCRmyPDF or Acrobat's “Recognise text”, and import the result."
PAGES_AT_A_TIME = 100  # PDFium keeps all that it has parsed until the file is closed
FEWEST_CHARACTERS = 120  # a scan may carry a stamped header or page number

_pdfium = threading.Lock()  # PDFium is not safe to call from two threads


def read_sheets(data: bytes, document: Document, progress: Progress | None) -> list[Sheet]:
    if container_of(data, "The file") != "pdf" and b"%PDF-" not in data[:1024]:
        raise Refused("This is not a PDF. Open it in the program that made it and save it as PDF or .docx.")
    with _pdfium, closing(_opened(data)) as pdf:
        count = len(pdf)
    if count > limits.PDF_PAGES:
        raise Refused(f"The PDF has {count:,} pages; the limit is {limits.PDF_PAGES:,}. Split it.")
    sheets: list[Sheet] = []
    unread: list[int] = []
    for start in range(0, count, PAGES_AT_A_TIME):
        with _pdfium, closing(_opened(data)) as pdf:
            for index in range(start, min(start + PAGES_AT_A_TIME, count)):
                sheets.append(_sheet(pdf, index + 1, document, unread))
                if progress:
                    progress(index + 1, count)
    if not any(line.words for sheet in sheets if sheet.number not in unread for line in sheet.lines):
        if unread:
            raise Refused(f"The PDF is a scan, or its text cannot be copied. {RUN_OCR}")
        raise Refused(f"The PDF has no text. If it shows some: {RUN_OCR}")
    for number in unread:
        message = f"This page is a scan, or its text cannot be copied, so its rules are missing. {RUN_OCR}"
        document.remarks.append(Remark("warning", f"page {number}", message))
    return sheets


def _opened(data: bytes) -> PdfDocument:
    try:
        pdf = PdfDocument(data)
    except PdfiumError as error:
        if error.err_code in (FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY):
            raise Refused("The PDF is encrypted. Remove its password, save it, and try again.") from error
        raise Refused(DAMAGED) from error
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-8192:]:
        pdf.close()  # PDFium would show the pages that are left as if they were all
        raise Refused(DAMAGED)
    return pdf


def _sheet(pdf: PdfDocument, number: int, document: Document, unread: list[int]) -> Sheet:
    try:
        with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text:
            return _read_page(page, text, number, document, unread)
    except PdfiumError as error:
        raise Refused(f"Page {number} of the PDF is damaged. Save or download the file again.") from error


def _read_page(page: Any, text: Any, number: int, document: Document, unread: list[int]) -> Sheet:
    place, frame = f"page {number}", frame_of(page, text)
    width, height = frame.size
    turns = (page.get_rotation() // 90 - frame.quarter_turns) % 4
    glyphs, turned = read_glyphs(text, frame)
    drawings = read_drawings(page, frame)

    def warn(message: str, source: str = "") -> None:
        document.remarks.append(Remark("warning", place, message, source))

    glyphs = _without_icons(glyphs)
    unknown = sum(glyph.text == UNKNOWN for glyph in glyphs)
    is_covered = sum(box.width * box.height for box in drawings.pictures) > 0.7 * width * height
    is_outlined = not glyphs and len(drawings.shapes) + len(drawings.dots) > FEWEST_CHARACTERS
    if unknown * 3 > len(glyphs) or is_outlined or (is_covered and len(glyphs) < FEWEST_CHARACTERS):
        unread.append(number)
        return Sheet(
            number, width, height, lines_of((glyph for glyph in glyphs if glyph.text != UNKNOWN), number), turns
        )
    if unknown:
        warn(f"Some characters could not be read, and stand as {UNKNOWN}. Type them again.")
    if is_covered:
        warn("This page is a picture with text laid over it. If that text came from OCR, check every figure.")
    if turned:
        warn("Text that is set at an angle, such as a watermark, was left out.", turned)
    _mark_struck(glyphs, drawings.rules)
    solids = []
    for box in figures_in(drawings, glyphs):
        if labels := " ".join(line.words for line in lines_of((g for g in glyphs if box.holds(*g.centre)), number)):
            document.remarks.append(Remark("info", place, "These words are kept as part of a picture.", labels))
        glyphs = [glyph for glyph in glyphs if not box.holds(*glyph.centre)]
        picture = keep_picture(document, picture_of(page, frame, box), "", place)
        solids.append(Line(number, box.top, solid=picture, bottom=box.bottom, areas=[(number, box)]))
    tables, glyphs = ruled_tables(drawings.rules, _with_bullets(glyphs, drawings), number)
    return Sheet(
        number, width, height, sorted([*lines_of(glyphs, number), *tables, *solids], key=lambda line: line.base), turns
    )


def _without_icons(glyphs: list[Glyph]) -> list[Glyph]:
    """A character of private use is a bullet before a line, and an icon away from one. Within one it hides a sign."""
    kept: list[Glyph] = []
    for glyph, after in zip(glyphs, [*glyphs[1:], None], strict=False):
        if "\ue000" <= glyph.text <= "\uf8ff":
            if kept and abs(kept[-1].base - glyph.base) < 2 and glyph.left - kept[-1].right < glyph.size:
                glyph.text = UNKNOWN
            elif after and abs(after.base - glyph.base) < 2 and glyph.size < 1.4 * after.size:
                glyph.text = "•" if after.left - glyph.right > 0.15 * after.size else UNKNOWN
            else:
                continue
        kept.append(glyph)
    return kept


def _mark_struck(glyphs: list[Glyph], rules: list[Box]) -> None:
    by_height: dict[int, list[Box]] = {}
    for rule in rules:
        if rule.width > rule.height:
            by_height.setdefault(int((rule.top + rule.bottom) / 2), []).append(rule)
    for glyph in glyphs if by_height else ():
        heights = range(int(glyph.base - 0.45 * glyph.size), int(glyph.base - 0.2 * glyph.size) + 1)
        if any(rule.left < glyph.centre[0] < rule.right for y in heights for rule in by_height.get(y, ())):
            glyph.styles = tuple(sorted((*glyph.styles, "s")))


def _with_bullets(glyphs: list[Glyph], drawings: Drawings) -> list[Glyph]:
    """Browsers draw their bullets instead of printing them."""
    bullets = []
    for dot in drawings.dots[:200]:
        beside = [glyph for glyph in glyphs if glyph.base - 0.6 * glyph.size < dot.top + dot.height / 2 < glyph.base]
        first = min(
            (glyph for glyph in beside if glyph.left > dot.left - 12), key=lambda glyph: glyph.left, default=None
        )
        if first and 0 < first.left - dot.right < 2 * first.size:
            bullets.append(Glyph("•", dot.left, dot.right, first.base, first.size, ()))
    return glyphs + bullets
