"""Pictures found in a document, kept in a format that every browser and the printer can show."""

import base64
import binascii
import hashlib
from collections.abc import Callable
from io import BytesIO

from rulebook import limits
from rulebook.editing.images import MOST_PIXELS
from rulebook.importing.blocks import Document, Remark
from rulebook.text.runs import Run

Beside = Callable[[str], bytes | None]  # gives the file at an address, if it came in the same folder
READABLE = ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"]
LONGEST_SIDE = 1800  # of a picture that has to be made smaller


def keep_picture(document: Document, data: bytes, description: str, place: str) -> Run:
    usable = usable_picture(data)
    if usable is None:
        return missing_picture(
            document, "it is damaged, too large, or in a format such as EMF or SVG", description, place
        )
    digest = hashlib.sha256(usable).hexdigest()
    document.images[digest] = usable
    return Run(" ".join(description.split()), image=digest)


def picture_from_address(
    document: Document, address: str, description: str, place: str, beside: Beside | None = None
) -> Run:
    """A data: address holds its picture. Nothing is ever fetched."""
    head, _, encoded = address.strip().partition(",")
    if not head.lower().startswith("data:"):
        if beside and (data := beside(address)) is not None:
            return keep_picture(document, data, description, place)
        return missing_picture(document, f"it is not in the file but at {address[:200]}", description, place)
    try:
        data = base64.b64decode(encoded + "==")
    except (binascii.Error, ValueError):
        data = b""
    return keep_picture(document, data, description, place)


def missing_picture(document: Document, reason: str, description: str, place: str) -> Run:
    """Its place stays marked, so that a rule never seems whole without it."""
    message = f"A picture was left out: {reason}. Add it to the rule as PNG or JPEG."
    document.remarks.append(Remark("warning", place, message, description))
    return Run(f"[Picture: {' '.join(description.split())}]" if description.strip() else "[Picture]")


def usable_picture(data: bytes) -> bytes | None:
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=READABLE) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                return None
            picture.load()
            if picture.format in ("PNG", "JPEG") and len(data) <= limits.IMAGE_BYTES:
                return data
            copy = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
    copy.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    copy.save(saved := BytesIO(), "PNG")
    return saved.getvalue() if saved.tell() <= limits.IMAGE_BYTES else None
