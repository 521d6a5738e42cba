"""The app's icon as PNG, which phones need for the home screen."""

from functools import cache
from io import BytesIO

SIZES = (192, 512)
ACCENT = "#0f5a73"


@cache
def icon_png(size: int) -> bytes:
    """The mark of static/icon.svg, with room around it for whatever shape a phone cuts out."""
    from PIL import Image, ImageDraw

    unit, margin = 16, 8
    picture = Image.new("RGB", ((64 + 2 * margin) * unit,) * 2, ACCENT)
    bars = [(13, 14, 20, 50), (25.5, 15.5, 53.5, 20.5), (25.5, 29.5, 53.5, 34.5), (25.5, 43.5, 44.5, 48.5)]
    for index, bar in enumerate(bars):
        box = [(edge + margin) * unit for edge in bar]
        ImageDraw.Draw(picture).rounded_rectangle(box, (2.5 if index else 1.5) * unit, "#cfdee3" if index else "#fff")
    out = BytesIO()
    picture.resize((size, size), Image.Resampling.LANCZOS).save(out, "PNG")
    return out.getvalue()
