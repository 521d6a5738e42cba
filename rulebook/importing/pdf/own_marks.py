"""Reads a page that Lineside printed as the book's text alone, with its labels in English, by the marks in it."""

from collections.abc import Iterator
from ctypes import c_float, c_ubyte, c_ulong
from dataclasses import replace
from typing import Any

import pypdfium2.raw as pdfium

from rulebook.importing.blocks import Document, Remark
from rulebook.importing.pdf.lines import Word
from rulebook.importing.pdf.words import Frame
from rulebook.languages.saying import say
from rulebook.printing.marks import ADDED, MEANING

LONGEST = 200  # bytes, of a label


def is_own(pdf: Any) -> bool:
    return pdf.get_metadata_value("Creator") == "Lineside"


def drop_additions(page: Any, number: int, document: Document) -> None:
    """Only from the page in memory. Call it before the page's text is loaded."""
    added = [handle for handle, _ in _marked(page, ADDED)]
    for handle in added:
        if pdfium.FPDFPage_RemoveObject(page.raw, handle):
            pdfium.FPDFPageObj_Destroy(handle)
    message = say("What Lineside adds to a printed book, such as its contents and diagrams, was left out.")
    if added and not any(remark.message == message for remark in document.remarks):
        document.remarks.append(Remark("info", f"page {number}", message))


def with_english_labels(page: Any, frame: Frame, words: list[Word]) -> list[Word]:
    for handle, mark in _marked(page, MEANING):
        left, low, right, high = corners = [c_float() for _ in range(4)]
        pdfium.FPDFPageObj_GetBounds(handle, *corners)
        area = frame.around([(left.value, low.value), (right.value, high.value)]).grown(1)
        if label := [word for word in words if area.holds(*word.centre)]:
            at, meaning = words.index(label[0]), _meaning_of(mark)
            words = [word for word in words if word not in label]
            words[at:at] = [replace(label[0], text=meaning, right=label[-1].right, span=(0, 0))] if meaning else []
    return words


def _marked(page: Any, name: str) -> Iterator[tuple[Any, Any]]:
    for at in range(pdfium.FPDFPage_CountObjects(page.raw)):
        handle = pdfium.FPDFPage_GetObject(page.raw, at)
        for mark in (pdfium.FPDFPageObj_GetMark(handle, n) for n in range(pdfium.FPDFPageObj_CountMarks(handle))):
            if pdfium.FPDFPageObjMark_GetParamValueType(mark, name.encode()):
                yield handle, mark
                break


def _meaning_of(mark: Any) -> str:
    buffer, length = (c_ubyte * LONGEST)(), c_ulong()
    pdfium.FPDFPageObjMark_GetParamBlobValue(mark, MEANING.encode(), buffer, LONGEST, length)
    data = bytes(buffer)[: length.value]
    return data.decode("utf-16" if data.startswith(b"\xfe\xff") else "ascii", "replace")
