"""Pictures in rules."""

import hashlib
from io import BytesIO

from PIL import Image as Pillow

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.models import Book, Image
from rulebook.refusals import Refused

TYPES = {"PNG": "image/png", "JPEG": "image/jpeg", "MPO": "image/jpeg"}
MOST_PIXELS = 50_000_000


def add_image(book: Book, data: bytes, *, by: Actor) -> Image:
    """Rule text shows it with ![words](image:<digest>)."""
    require(by, "rulebook.write_edition")
    defaults = {"content_type": content_type_of(data), "data": data}
    return book.images.get_or_create(digest=hashlib.sha256(data).hexdigest(), defaults=defaults)[0]


def content_type_of(data: bytes) -> str:
    if len(data) > limits.IMAGE_BYTES:
        raise Refused(f"The picture is larger than {limits.IMAGE_BYTES // 2**20} MB. Save it at a smaller size.")
    try:
        with Pillow.open(BytesIO(data), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise Refused(f"The picture has more than {MOST_PIXELS:,} pixels. Save it at a smaller size.")
            picture.load()
            return TYPES[str(picture.format)]
    except (OSError, SyntaxError, ValueError, Pillow.DecompressionBombError) as error:
        raise Refused("That is not a whole PNG or JPEG picture. Save it in one of those formats.") from error
