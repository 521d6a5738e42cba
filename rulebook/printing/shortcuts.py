"""Quicker stand-ins for three steps that WeasyPrint takes for every line or box. They change nothing on the page."""

from functools import cache
from operator import itemgetter
from typing import Any

VARIANTS = ("ligatures", "position", "caps", "numeric", "alternates", "east_asian")
FONT_OF = itemgetter(
    *("font_family", "font_style", "font_stretch", "font_weight", *(f"font_variant_{each}" for each in VARIANTS)),
    *("font_feature_settings", "font_variation_settings", "font_language_override", "lang"),
)


@cache
def take_shortcuts() -> None:
    _remember_descriptions()
    _key_fonts_by_value()
    _pass_fixed_lengths()


def _remember_descriptions() -> None:
    """WeasyPrint describes the font to Pango anew for every line, twice. Pango only copies the description."""
    from weasyprint.text import line_break

    describe, known = line_break.get_font_description, dict[object, Any]()

    def description(style: Any) -> Any:
        if style["font_variation_settings"] != "normal" or style["font_variant_caps"] != "normal":
            return describe(style)
        key = (
            *style["font_family"],
            style["font_style"],
            style["font_stretch"],
            style["font_weight"],
            style["font_size"],
        )
        return known.get(key) or known.setdefault(key, describe(style))

    line_break.get_font_description = description


def _key_fonts_by_value() -> None:
    """It finds a line's height in a cache, by a key that it writes out as text each time."""
    from weasyprint.text import line_break

    as_text = line_break._font_style_cache_key

    def key(style: Any, include_size: bool = False) -> object:
        values = (FONT_OF(style), style["font_size"], style["line_height"]) if include_size else FONT_OF(style)
        try:
            hash(values)
        except TypeError:
            return as_text(style, include_size)
        return values

    line_break._font_style_cache_key = key


def _pass_fixed_lengths() -> None:
    """Nearly all of a box's fourteen lengths are pixels already."""
    from weasyprint.layout import percent

    resolve = percent.resolve_one_percentage

    def resolve_one(box: Any, name: str, refer_to: Any) -> None:
        value = box.style[name]
        if getattr(value, "unit", None) == "px":
            setattr(box, name, value.value)
        elif value == "auto":
            setattr(box, name, 0 if name in ("min_width", "min_height") else value)
        else:
            resolve(box, name, refer_to)

    percent.resolve_one_percentage = resolve_one
