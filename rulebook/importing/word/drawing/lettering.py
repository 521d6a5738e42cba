"""The words in a shape, set as a picture in the typeface that Lineside ships."""

from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

from rulebook.importing.word.drawing.shapes import Colour, Undrawable
from rulebook.languages.saying import say

LEADING, DESCENT = 1.15, 0.22
SHRINKINGS = (1, 0.9, 0.8, 0.7, 0.6, 0.5)


class Label(NamedTuple):
    """One paragraph."""

    words: str
    size: float
    is_bold: bool
    alignment: float  # 0 on the left, 1 on the right
    ink: Colour
    indents: tuple[float, float]
    space_before: float
    line_height: float  # 0 where it goes by the letters
    shading: Colour | None


class Line(NamedTuple):
    words: str
    font: ImageFont.FreeTypeFont
    label: Label
    x: float
    baseline: float


def lettered(labels: list[Label], size: tuple[int, int], scale: float, anchor: float) -> Image.Image:
    """No word is ever cut off: the letters shrink until all fit."""
    if missing := {c for label in labels for c in label.words if not c.isspace() and ord(c) not in _letters()}:
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("the letter “%(missing)s”", missing=min(missing)))
    width, height = size
    for shrunk in SHRINKINGS:
        lines, tall = _set(labels, scale * shrunk, width)
        fit_across = all(line.x > -1 and line.x + line.font.getlength(line.words) < width + 1 for line in lines)
        if fit_across and lines[-1].baseline + lines[-1].font.size / 8 <= height:
            break
    else:
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("words that do not fit their box"))
    sheet = Image.new("RGBA", size, (*labels[0].ink[:3], 0))
    draw, drop = ImageDraw.Draw(sheet), max(height - tall, 0) * anchor
    for words, font, label, x, baseline in lines:
        if label.shading:
            band = x - font.size / 8, baseline + drop - font.size, x + font.getlength(words) + font.size / 8
            draw.rectangle((*band, baseline + drop + font.size * DESCENT), label.shading)
    for words, font, label, x, baseline in lines:
        draw.text((x, baseline + drop), words, label.ink, font, anchor="ls")
    return sheet


def _set(labels: list[Label], scale: float, width: int) -> tuple[list[Line], float]:
    """The lines, and how tall they are together."""
    lines, y = [], 0.0
    for label in labels:
        font = _font(label.is_bold, min(max(round(label.size * scale), 1), 2000))
        left, right = (max(indent, 0) * scale for indent in label.indents)
        y += label.space_before * scale
        for words in _wrapped(label.words, font, width - left - right):
            y += label.line_height * scale or font.size * LEADING
            x = left + max(width - left - right - font.getlength(words), 0) * label.alignment
            lines.append(Line(words, font, label, x, max(y - font.size * DESCENT, font.size * 0.75)))
    return lines, y


def _wrapped(words: str, font: ImageFont.FreeTypeFont, width: float) -> list[str]:
    lines = []
    for typed in words.split("\n"):
        lines.append("")
        for word in typed.split():
            if lines[-1] and font.getlength(f"{lines[-1]} {word}") > width:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def _file(is_bold: bool) -> str:
    return str(files("font_source_sans_pro") / "files" / f"SourceSansPro-{'Bold' if is_bold else 'Regular'}.ttf")


@lru_cache(maxsize=32)
def _font(is_bold: bool, pixels: int) -> ImageFont.FreeTypeFont:
    """The basic layout is the same on every machine, and so is the picture's digest."""
    return ImageFont.truetype(_file(is_bold), pixels, layout_engine=ImageFont.Layout.BASIC)


@cache
def _letters() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(_file(False)) as font:
        return frozenset(font.getBestCmap())
