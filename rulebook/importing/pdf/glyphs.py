"""The characters on a page, as PDFium finds them."""

import math
import re
from collections import Counter
from ctypes import byref, c_double, create_string_buffer
from dataclasses import dataclass
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from rulebook.importing.markup import LIGATURES
from rulebook.importing.pdf.lines import Box, Glyph
from rulebook.importing.symbols import UNKNOWN, shown_in

BOLD = re.compile(r"bold|black|heavy|demi|-medi\b|cmbx|sfbx", re.IGNORECASE)
ITALIC = re.compile(r"ital|oblique|it\b|cmti", re.IGNORECASE)
SYMBOL_FONT = re.compile(r"(?:\w+\+)?(symbol|wingdings)", re.IGNORECASE)
HYPHENS = (0x02, 0xAD, 0xFFFE)  # PDFium's marks for a hyphen at the end of a line, and the soft one


@dataclass(frozen=True, slots=True)
class Frame:
    """Turns a page so that most of its text is upright."""

    box: Box  # the page in the file's own coordinates, where y rises
    quarter_turns: int

    @property
    def size(self) -> tuple[float, float]:
        return (self.box.height, self.box.width) if self.quarter_turns % 2 else (self.box.width, self.box.height)

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, low, right, high = self.box
        if not self.quarter_turns:
            return x - left, high - y
        return ((y - low, x - left), (right - x, y - low), (high - y, right - x))[self.quarter_turns - 1]

    def around(self, points: list[tuple[float, float]]) -> Box:
        xs, ys = zip(*(self.point(*point) for point in points), strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))


class Lettering(NamedTuple):
    size: float
    styles: tuple[str, ...]
    symbol_font: str
    angle: int
    is_doubtful: bool  # its font may not say which characters it shows


def frame_of(page: Any, text: Any) -> Frame:
    count = text.count_chars()
    angles = Counter(_angle(text.raw, index) for index in range(0, count, count // 60 + 1))
    commonest = angles.most_common(1)[0][0] if angles else 0
    return Frame(Box(*page.get_bbox()), commonest // 90 if commonest % 90 == 0 else 0)


def read_glyphs(text: Any, frame: Frame) -> tuple[list[Glyph], str]:
    """The upright characters, each once; and the words that run another way, as a watermark does."""
    glyphs: list[Glyph] = []
    turned, after_space, last_owner = "", False, None
    letterings: dict[bytes, Lettering] = {}
    printed: dict[tuple[str, int], list[Glyph]] = {}
    handle, box, x, y = text.raw, pdfium.FS_RECTF(), c_double(), c_double()
    for index in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        character = "-" if code in HYPHENS else chr(code) if 9 <= code < 0x110000 else UNKNOWN
        if character.isspace():
            after_space = True
            continue
        owner = pdfium.FPDFText_GetTextObject(handle, index)
        address = bytes(owner)  # the pointer itself
        if address not in letterings:
            letterings[address] = _lettering(handle, index, owner)
        size, styles, symbol_font, angle, is_doubtful = letterings[address]
        if is_doubtful or not 0x20 < code < 0x7F:
            character = _readable(character, symbol_font, handle, index)
        if angle != 90 * frame.quarter_turns:
            turned += " " * after_space + character
        else:
            pdfium.FPDFText_GetLooseCharBox(handle, index, box)
            pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
            left, base = frame.point(x.value, y.value)
            right = max(frame.point(box.left, box.top)[0], frame.point(box.right, box.bottom)[0])
            glyph = Glyph(character, left, right, base, size, styles, after_space, address != last_owner)
            is_ligature = address == last_owner and bool(glyphs) and (glyphs[-1].left, glyphs[-1].base) == (left, base)
            if is_ligature or not _is_overprint(glyph, printed):
                glyphs.append(glyph)
        after_space, last_owner = False, address
    return glyphs, turned.strip()


def _readable(character: str, symbol_font: str, handle: Any, index: int) -> str:
    if character == "-":
        return character
    is_unmapped = pdfium.FPDFText_HasUnicodeMapError(handle, index) == 1
    if "\ue000" <= character <= "\uf8ff":
        return shown_in(symbol_font, character).replace(UNKNOWN, character)
    if is_unmapped or character < " " or "\ud800" <= character <= "\udfff":
        return UNKNOWN
    return character.translate(LIGATURES)


def _is_overprint(glyph: Glyph, printed: dict[tuple[str, int], list[Glyph]]) -> bool:
    """Without a bold font, a writer prints the letters again a hair to the side."""
    reach, column = min(0.09 * glyph.size, 1.9), int(glyph.left // 4)
    for near in (column, column - 1 if glyph.left % 4 < 2 else column + 1):
        for other in printed.get((glyph.text, near), ()):
            if abs(other.base - glyph.base) < reach and abs(other.left - glyph.left) < reach:
                other.styles = tuple(sorted({*other.styles, "strong"}))
                return True
    printed.setdefault((glyph.text, column), []).append(glyph)
    return False


def _lettering(handle: Any, index: int, owner: Any) -> Lettering:
    name, matrix = create_string_buffer(256), pdfium.FS_MATRIX()
    pdfium.FPDFText_GetFontInfo(handle, index, name, len(name), None)
    pdfium.FPDFText_GetMatrix(handle, index, byref(matrix))
    font = name.value.decode("latin-1")
    is_outlined = pdfium.FPDFTextObj_GetTextRenderMode(owner) == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE
    styles = ("em",) * bool(ITALIC.search(font)) + ("strong",) * bool(is_outlined or BOLD.search(font))
    scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    size = max(round(abs(pdfium.FPDFText_GetFontSize(handle, index)) * scale, 1), 1)
    symbols = SYMBOL_FONT.match(font)
    is_doubtful = pdfium.FPDFText_HasUnicodeMapError(handle, index) == 1
    return Lettering(size, styles, symbols[1] if symbols else "", _angle(handle, index), is_doubtful)


def _angle(handle: Any, index: int) -> int:
    """Anticlockwise. Within a few degrees of square it is square, as the lines of a scan never quite are."""
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(handle, index, byref(matrix))
    return round(math.degrees(math.atan2(matrix.b, matrix.a)) / 15) * 15 % 360
