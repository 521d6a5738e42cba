"""Pictures in rules."""

import hashlib
from io import BytesIO

from PIL import Image as Pillow

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.files.whole_pictures import load_whole
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.models import Book, Image
from rulebook.refusals import Refused

TYPES = {"PNG": "image/png", "JPEG": "image/jpeg", "MPO": "image/jpeg"}
MOST_PIXELS = 50_000_000


def add_image(book: Book, data: bytes, *, by: Actor) -> Image:
    """Rule text shows it with ![words](image:<digest>)."""
    require(by, "rulebook.write_edition", book)
    defaults = {"content_type": content_type_of(data), "data": data}
    return book.images.get_or_create(digest=hashlib.sha256(data).hexdigest(), defaults=defaults)[0]


def content_type_of(data: bytes) -> str:
    if len(data) > limits.IMAGE_BYTES:
        raise Refused(
            say(
                "The picture is larger than %(limit)s MB. Save it at a smaller size.", limit=limits.IMAGE_BYTES // 2**20
            )
        )
    try:
        with Pillow.open(BytesIO(data), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise Refused(
                    say(
                        "The picture has more than %(limit)s pixels. Save it at a smaller size.",
                        limit=grouped(MOST_PIXELS),
                    )
                )
            load_whole(picture)
            return TYPES[str(picture.format)]
    except (OSError, SyntaxError, ValueError, Pillow.DecompressionBombError) as error:
        raise Refused(say("That is not a whole PNG or JPEG picture. Save it in one of those formats.")) from error
