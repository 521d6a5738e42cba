"""Draws an uploaded logo anew, so that nothing but its pixels is ever served or printed."""

from io import BytesIO

from PIL import Image

from rulebook.editing.images import content_type_of
from rulebook.languages.saying import say
from rulebook.printing.pictures import as_seen
from rulebook.refusals import Refused

FOR_PAPER, FOR_HEADER = (1200, 500), (320, 72)  # the most pixels, across and down
PALEST = 235  # of 255: a logo with nothing darker cannot be seen on white


def logos_from(data: bytes) -> tuple[bytes, bytes]:
    """As PNGs: for paper, and for the site's header."""
    content_type_of(data)
    picture = as_seen(Image.open(BytesIO(data))).convert("RGBA")
    picture = picture.crop(picture.getchannel("A").getbbox())
    picture.thumbnail(FOR_PAPER)
    picture.info = {}
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("L")
    if not any(on_white.histogram()[:PALEST]):
        raise Refused(say("This logo cannot be seen on white paper. Choose the version that is made for white."))
    small = picture.copy()
    small.thumbnail(FOR_HEADER)
    return _png(picture), _png(small)


def _png(picture: Image.Image) -> bytes:
    picture.save(file := BytesIO(), "PNG")
    return file.getvalue()
