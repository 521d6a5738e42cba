"""Whether a page shows a word. A file may hold text that is invisible, the colour of its ground, or painted over."""

from ctypes import PYFUNCTYPE, addressof, c_int, c_uint, c_void_p, cast
from functools import cached_property
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from rulebook.importing.pdf.drawings import Drawings, Patch
from rulebook.importing.pdf.lines import Box
from rulebook.importing.pdf.rendering import greys_in, greys_of
from rulebook.importing.pdf.words import Frame

FAINT = 10  # of 255: two colours that differ by less look the same
SCALE = 1.5
SCANNED = 0.7  # of the page, in pictures
UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)

# On bare addresses, as in words.py.
_mode_of = cast(pdfium.FPDFTextObj_GetTextRenderMode, PYFUNCTYPE(c_int, c_void_p))
_fill_of = cast(pdfium.FPDFPageObj_GetFillColor, PYFUNCTYPE(c_int, *[c_void_p] * 5))


class Risk(NamedTuple):
    """What may keep a piece of text from being seen."""

    is_unpainted: bool
    is_white: bool
    alike: list[Patch]  # painted before it, in its own colour
    above: list[Patch]  # painted after it


class Sight:
    def __init__(self, page: Any, frame: Frame, drawings: Drawings) -> None:
        self._page, self._frame, self._drawings = page, frame, drawings
        self._fill = (c_uint * 4)()
        self._channels = [addressof(self._fill) + 4 * index for index in range(4)]
        self._risks: dict[int, Risk | None] = {}

    def is_at_risk(self, text: int) -> bool:
        """`text` is the address of what PDFium calls a text object. Nearly all are plainly seen."""
        if text not in self._risks:
            self._risks[text] = self._risk_of(text)
        return self._risks[text] is not None

    def hides(self, text: int, word: Box) -> bool:
        risk, drawings = self._risks[text], self._drawings
        assert risk
        core = word.grown(-0.2 * min(word.width, word.height))
        if risk.is_unpainted and any(picture.touches(core) for picture in drawings.pictures):
            return False  # the words of a scan
        if any(patch.box.covers(core) for patch in risk.above) and not self._shows(text, core):
            return True
        if risk.is_unpainted or risk.is_white:
            grounds = (*drawings.paths, *drawings.pictures, *drawings.blends)
            return not any(ground.touches(core) for ground in grounds) or self._is_blank(word)
        return any(patch.box.covers(core) for patch in risk.alike) and self._is_blank(word)

    def _risk_of(self, text: int) -> Risk | None:
        mode, patches = _mode_of(text), self._patches
        is_filled = mode == pdfium.FPDF_TEXTRENDERMODE_FILL and _fill_of(text, *self._channels)
        *colour, opacity = self._fill[:] if is_filled else (0, 0, 0, 255)
        is_unpainted, is_white = mode in UNPAINTED or not opacity, min(colour) > 255 - FAINT
        if not (is_unpainted or is_white or patches):
            return None
        order = self._order.get(text, len(self._order))
        alike = [
            patch for patch in patches if patch.after <= order and patch.colour and _look_alike(patch.colour, colour)
        ]
        risk = Risk(is_unpainted, is_white, alike, [patch for patch in patches if patch.after > order])
        return risk if any(risk) else None

    @cached_property
    def _patches(self) -> list[Patch]:
        """A scan may be laid over the words that were read from it."""
        width, height = self._frame.size
        is_scan = sum(picture.area for picture in self._drawings.pictures) > SCANNED * width * height
        return [
            patch
            for patch in self._drawings.patches
            if patch.colour or (patch.after and not (is_scan and patch.is_picture))
        ]

    def _shows(self, text: int, word: Box) -> bool:
        """Whether the page looks different there without it. What lies above may have holes, or be seen through."""
        handle = cast(text, pdfium.FPDF_PAGEOBJECT)
        shown = greys_in(self._page, self._frame, word, SCALE)
        pdfium.FPDFPageObj_SetIsActive(handle, False)
        without = greys_in(self._page, self._frame, word, SCALE)
        pdfium.FPDFPageObj_SetIsActive(handle, True)
        return any(abs(one - other) >= FAINT for one, other in zip(shown, without, strict=True))

    @cached_property
    def _order(self) -> dict[int | None, int]:
        return {cast(handle, c_void_p).value: index for index, handle in enumerate(self._drawings.texts)}

    @cached_property
    def _greys(self) -> Any:
        return greys_of(self._page, self._frame, SCALE)

    def _is_blank(self, word: Box) -> bool:
        """Only the page's picture can tell what a picture, a blend or a curved shape puts behind a word."""
        scale = self._greys.width / self._frame.size[0]
        left, top, right, bottom = (round(edge * scale) for edge in word)
        darkest, lightest = self._greys.crop((left, top, max(right, left + 1), max(bottom, top + 1))).getextrema()
        return bool(lightest - darkest < FAINT)


def _look_alike(one: tuple[int, ...], other: list[int]) -> bool:
    return abs(one[0] - other[0]) < FAINT and abs(one[1] - other[1]) < FAINT and abs(one[2] - other[2]) < FAINT
