"""The words on a page, as PDFium finds them. A call into it is dear, so letters are placed singly only at need."""

import math
import re
from bisect import bisect, insort
from collections import Counter
from collections.abc import Callable, Iterator
from ctypes import PYFUNCTYPE, addressof, c_double, c_int, c_uint, c_ushort, c_void_p, cast, create_string_buffer
from dataclasses import dataclass
from itertools import groupby, repeat
from operator import attrgetter
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from rulebook.importing.markup import LIGATURES
from rulebook.importing.pdf.lines import Box, Turned, Word
from rulebook.importing.symbols import UNKNOWN, shown_in

BOLD = re.compile(r"bold|black|heavy|demi|-medi\b|cmbx|sfbx", re.IGNORECASE)
ITALIC = re.compile(r"ital|oblique|it\b|cmti", re.IGNORECASE)
SYMBOL_FONT = re.compile(r"(?:\w+\+)?(symbol|wingdings)", re.IGNORECASE)
HYPHENS = re.compile("[\x02\xad\ufffe]")  # PDFium's marks for one at the end of a line, and the soft one
SPELLED = re.compile(r"[^\s\ue000-\uf8ff]+|\S")
SLACK = 0.11  # in ems: a word that is wider than its letters by more may hide a space


def _plain(function: Any, result: Any, *pointers: Any) -> Any:
    """The same function on bare addresses, which spares ctypes an object for each call."""
    return cast(function, PYFUNCTYPE(result, c_void_p, c_int, *pointers))


_left = attrgetter("left")
_code_at = _plain(pdfium.FPDFText_GetUnicode, c_uint)
_owner_at = _plain(pdfium.FPDFText_GetTextObject, c_void_p)
_box_at = _plain(pdfium.FPDFText_GetLooseCharBox, c_int, c_void_p)
_origin_at = _plain(pdfium.FPDFText_GetCharOrigin, c_int, c_void_p, c_void_p)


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
    frame: Frame  # in which it is upright, or nearly so
    angle: int
    is_doubtful: bool  # its font may not say which characters it shows
    widths: dict[str, float]  # of the letters met so far


class PageText:
    def __init__(self, page: Any, text: Any) -> None:
        self._handle, self._address = text.raw, cast(text.raw, c_void_p).value
        self._box, self._x, self._y = pdfium.FS_RECTF(), c_double(), c_double()
        self._box_address, self._origin_addresses = addressof(self._box), (addressof(self._x), addressof(self._y))
        self._alike: dict[tuple[object, ...], Lettering] = {}
        self._letterings: dict[int, Lettering] = {}
        self.cropped: list[Word] = []  # beyond the page's edge
        self.hidden: list[Word] = []
        count = max(text.count_chars(), 0)
        self._text = HYPHENS.sub("-", self._characters(count))
        angles = Counter(_angle(self._matrix(index)) for index in range(0, count, count // 60 + 1))
        commonest = angles.most_common(1)[0][0] if angles else 0
        self.frame = Frame(Box(*page.get_bbox()), commonest // 90 if commonest % 90 == 0 else 0)

    def read(
        self, is_at_risk: Callable[[int], bool], hides: Callable[[int, Box], bool]
    ) -> tuple[list[Word], list[Turned]]:
        """The upright words that the page shows, each once; and those that run another way."""
        words: list[Word] = []
        turned: list[Turned] = []
        printed: dict[str, list[Word]] = {}
        width, height = self.frame.size
        last_owner, upright = None, 90 * self.frame.quarter_turns
        for owner, start, end in self._spans():
            if owner != last_owner:
                lettering, may_be_hidden = (
                    self._letterings.get(owner) or self._lettering(start, owner),
                    is_at_risk(owner),
                )
            found = self._placed(start, end, lettering)
            found[0].after_space, found[0].is_drawn_apart = self._text[start - 1].isspace(), owner != last_owner
            last_owner = owner
            if lettering.angle != upright:
                box = self.frame.around([*self._corners(start), *self._corners(end - 1)])
                if may_be_hidden and hides(owner, box):
                    self.hidden += found
                else:
                    turned.append(Turned(box, lettering.angle, found))
                continue
            if may_be_hidden and hides(owner, found[0].box.around(found[-1].box)):
                self.hidden += found
                continue
            for word in found:
                is_shown = word.right > 0 and word.left < width and 0 < word.base < height + word.size / 2
                if not is_shown and not (
                    words and words[-1].base == word.base and words[-1].box.touches(word.box, word.size)
                ):
                    self.cropped.append(word)
                elif not _is_overprint(word, printed):
                    words.append(word)
        return words, turned

    def letters_of(self, word: Word) -> list[Word]:
        lettering = self._letterings[_owner_at(self._address, word.span[0])]
        letters = self._letters(*word.span, lettering._replace(styles=word.styles))
        letters[0].after_space, letters[0].is_drawn_apart = word.after_space, word.is_drawn_apart
        return letters

    def ink_of(self, word: Word) -> Box:
        """A large bracket or root reaches far beyond the line that it is said to stand on."""
        corners = []
        for index in range(*word.span):
            left, right, low, high = edges = [c_double() for _ in range(4)]
            pdfium.FPDFText_GetCharBox(self._handle, index, *edges)
            corners += [(left.value, low.value), (right.value, high.value)]
        return self.frame.around(corners) if corners else word.box

    def _characters(self, count: int) -> str:
        """PDFium gives them in one call, but then skips some, and their places would be lost."""
        units = (c_ushort * (2 * count + 1))()
        length = pdfium.FPDFText_GetText(self._handle, 0, count, units) - 1
        text = bytes(units)[: 2 * count].decode("utf-16-le", "replace")
        if length == len(text) == count and UNKNOWN not in text:
            return text
        codes = map(_code_at, repeat(self._address), range(count))
        return "".join([chr(code) if 0 < code < 0x110000 else UNKNOWN for code in codes])

    def _spans(self) -> Iterator[tuple[int, int, int]]:
        """Each word, or each part of it that is drawn by itself."""
        address = self._address
        for found in SPELLED.finditer(self._text):
            start, end = found.span()
            owner = _owner_at(address, start)
            if end - start == 1 or owner == _owner_at(address, end - 1):
                yield owner, start, end
                continue
            for owner, alike in groupby(map(_owner_at, repeat(address), range(start, end))):
                end = start + len(list(alike))
                yield owner, start, end
                start = end

    def _placed(self, start: int, end: int, lettering: Lettering) -> list[Word]:
        word = self._word(start, end, lettering)
        if end - start > 1:
            text, widths = self._text[start:end], lettering.widths
            try:
                expected = sum(map(widths.__getitem__, text))
            except KeyError:
                for index, character in enumerate(text, start):
                    if character not in widths:
                        letter = self._word(index, index + 1, lettering)
                        widths[character] = letter.right - letter.left
                expected = sum(map(widths.__getitem__, text))
            if not -0.45 < (word.right - word.left - expected) / word.size < SLACK:
                return self._letters(start, end, lettering)
        return [word]

    def _letters(self, start: int, end: int, lettering: Lettering) -> list[Word]:
        letters: list[Word] = []
        for index in range(start, end):
            letter = self._word(index, index + 1, lettering)
            if letters and letters[-1].left == letter.left:  # a ligature
                letters[-1].text += letter.text
                letters[-1].span = letters[-1].span[0], index + 1
            else:
                letters.append(letter)
        return letters

    def _word(self, start: int, end: int, lettering: Lettering) -> Word:
        text, box, frame = self._text[start:end], self._box, lettering.frame
        if lettering.is_doubtful or not (text.isascii() and text.isprintable()):
            text = "".join([self._readable(index, lettering) for index in range(start, end)])
        _origin_at(self._address, start, *self._origin_addresses)
        _box_at(self._address, end - 1, self._box_address)
        if frame.quarter_turns:
            left, base = frame.point(self._x.value, self._y.value)
            right = max(frame.point(box.left, box.top)[0], frame.point(box.right, box.bottom)[0])
        else:
            edge, _, _, top = frame.box
            left, right, base = self._x.value - edge, box.right - edge, top - self._y.value
        return Word(text, left, right, base, lettering.size, lettering.styles, (start, end))

    def _corners(self, index: int) -> list[tuple[float, float]]:
        _box_at(self._address, index, addressof(self._box))
        return [(self._box.left, self._box.top), (self._box.right, self._box.bottom)]

    def _readable(self, index: int, lettering: Lettering) -> str:
        character = self._text[index]
        if character == "-" or (" " < character < "\x7f" and not lettering.is_doubtful):
            return character
        if "\ue000" <= character <= "\uf8ff":
            return shown_in(lettering.symbol_font, character).replace(UNKNOWN, character)
        is_unmapped = pdfium.FPDFText_HasUnicodeMapError(self._handle, index) == 1
        if is_unmapped or character < " " or "\ud800" <= character <= "\udfff":
            return UNKNOWN
        return character.translate(LIGATURES)

    def _lettering(self, index: int, owner: int) -> Lettering:
        handle, matrix = self._handle, self._matrix(index)
        drawn = pdfium.FPDFText_GetTextObject(handle, index)
        way = (
            pdfium.FPDFText_GetFontSize(handle, index),
            pdfium.FPDFTextObj_GetTextRenderMode(drawn) == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE,
            pdfium.FPDFText_HasUnicodeMapError(handle, index) == 1,
        )
        key = bytes(pdfium.FPDFTextObj_GetFont(drawn)), matrix.a, matrix.b, matrix.c, matrix.d, way
        if key not in self._alike:
            self._alike[key] = self._new_lettering(index, matrix, *way)
        self._letterings[owner] = self._alike[key]
        return self._alike[key]

    def _new_lettering(self, index: int, matrix: Any, size: float, is_outlined: bool, is_doubtful: bool) -> Lettering:
        name = create_string_buffer(256)
        pdfium.FPDFText_GetFontInfo(self._handle, index, name, len(name), None)
        font = name.value.decode("latin-1")
        styles = ("em",) * bool(ITALIC.search(font)) + ("strong",) * bool(is_outlined or BOLD.search(font))
        scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
        symbols, angle = SYMBOL_FONT.match(font), _angle(matrix)
        frame = Frame(self.frame.box, round(angle / 90) % 4)
        size = max(round(abs(size) * scale, 1), 1)
        return Lettering(size, styles, symbols[1] if symbols else "", frame, angle, is_doubtful, {})

    def _matrix(self, index: int) -> Any:
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFText_GetMatrix(self._handle, index, matrix)
        return matrix


def _is_overprint(word: Word, printed: dict[str, list[Word]]) -> bool:
    """Without a bold font, a writer prints the letters again a hair to the side."""
    alike, left = printed.get(word.text), word.left
    if not alike:
        printed[word.text] = [word]
        return False
    at = bisect(alike, left - 1.9, key=_left)
    for other in alike[at : bisect(alike, left + 1.9, key=_left)] if at < len(alike) else ():
        if max(abs(other.base - word.base), abs(other.left - left)) < min(0.09 * word.size, 1.9):
            other.styles = tuple(sorted({*other.styles, "strong"}))
            return True
    insort(alike, word, lo=at, key=_left)
    return False


def _angle(matrix: Any) -> int:
    """Anticlockwise. Within a few degrees of square it is square, as the lines of a scan never quite are."""
    return round(math.degrees(math.atan2(matrix.b, matrix.a)) / 15) * 15 % 360
