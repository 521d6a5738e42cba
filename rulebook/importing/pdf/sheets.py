"""Opens a PDF and reads it a page at a time, keeping only each page's lines."""

from collections.abc import Callable
from contextlib import closing

from pypdfium2 import PdfDocument, PdfiumError
from pypdfium2.raw import FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY

from rulebook import limits
from rulebook.files.containers import container_of
from rulebook.importing.blocks import Document, Remark
from rulebook.importing.pdf.figures import Habits
from rulebook.importing.pdf.lines import Sheet
from rulebook.importing.pdf.own_marks import drop_additions, is_own, with_english_labels
from rulebook.importing.pdf.page import PageReader
from rulebook.importing.pdf.rendering import ONE_AT_A_TIME
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

Progress = Callable[[int, int], None]
DAMAGED = later("The PDF is damaged or cut short. Save or download it again.")
RUN_OCR = later("Run OCR on it, for example with OCRmyPDF or Acrobat's “Recognise text”, and import the result.")
PAGES_AT_A_TIME = 10  # PDFium keeps all that it has parsed until the file is closed


def read_sheets(data: bytes, document: Document, progress: Progress | None) -> list[Sheet]:
    if container_of(data, "The file") != "pdf" and b"%PDF-" not in data[:1024]:
        raise Refused(say("This is not a PDF. Open it in the program that made it and save it as PDF or .docx."))
    with ONE_AT_A_TIME, closing(_opened(data)) as pdf:
        count = len(pdf)
    if count > limits.PDF_PAGES:
        raise Refused(
            say(
                "The PDF has %(count)s pages; the limit is %(limit)s. Split it.",
                count=grouped(count),
                limit=grouped(limits.PDF_PAGES),
            )
        )
    sheets: list[Sheet] = []
    unread: list[int] = []
    habits = Habits()
    for start in range(0, count, PAGES_AT_A_TIME):
        with ONE_AT_A_TIME, closing(_opened(data)) as pdf:
            for index in range(start, min(start + PAGES_AT_A_TIME, count)):
                sheets.append(_sheet(pdf, index + 1, document, habits, unread))
                if progress:
                    progress(index + 1, count)
    if not any(line.words for sheet in sheets if sheet.number not in unread for line in sheet.lines):
        if unread:
            raise Refused(joined([say("The PDF is a scan, or its text cannot be copied."), say(RUN_OCR)]))
        raise Refused(joined([say("The PDF has no text. If it shows some:"), say(RUN_OCR)]))
    for number in unread:
        message = joined(
            [say("This page is a scan, or its text cannot be copied, so its rules are missing."), say(RUN_OCR)]
        )
        document.remarks.append(Remark("warning", f"page {number}", message))
    return sheets


def _opened(data: bytes) -> PdfDocument:
    try:
        pdf = PdfDocument(data)
    except PdfiumError as error:
        if error.err_code in (FPDF_ERR_PASSWORD, FPDF_ERR_SECURITY):
            raise Refused(say("The PDF is encrypted. Remove its password, save it, and try again.")) from error
        raise Refused(say(DAMAGED)) from error
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-8192:]:
        pdf.close()  # PDFium would show the pages that are left as if they were all
        raise Refused(say(DAMAGED))
    return pdf


def _sheet(pdf: PdfDocument, number: int, document: Document, habits: Habits, unread: list[int]) -> Sheet:
    try:
        with closing(pdf[number - 1]) as page:
            if is_ours := is_own(pdf):
                drop_additions(page, number, document)
            with closing(page.get_textpage()) as text:
                reader = PageReader(page, text, number, document)
                if is_ours:
                    reader.words = with_english_labels(page, reader.frame, reader.words)
                if reader.is_unreadable():
                    unread.append(number)
                    return reader.remnant()
                return reader.read(habits)
    except PdfiumError as error:
        raise Refused(
            say("Page %(number)s of the PDF is damaged. Save or download the file again.", number=number)
        ) from error
