"""Pictures found in a document, kept as it shows them and in a format that every browser and the printer can show."""

import base64
import binascii
import hashlib
from collections.abc import Callable
from io import BytesIO
from typing import NamedTuple

from PIL import Image, ImageOps

from rulebook import limits
from rulebook.editing.images import MOST_PIXELS
from rulebook.files.whole_pictures import load_whole
from rulebook.importing.blocks import Document, Remark
from rulebook.languages.retelling import joined
from rulebook.languages.saying import say
from rulebook.text.runs import Run

Beside = Callable[[str], bytes | None]  # gives the file at an address, if it came in the same folder
READABLE = ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"]
LONGEST_SIDE = 1800  # of a picture that has to be made smaller
ORIENTATION = 0x0112
DEEP_GREYS = ("I;16", "I;16B", "I;16L", "I", "F")


class Pose(NamedTuple):
    """How a document shows a picture: cropped, then flipped, then turned."""

    crop: tuple[float, ...] = (0, 0, 0, 0)  # the share that is cut from the left, top, right and bottom
    flips_across: bool = False
    flips_over: bool = False
    turn: float = 0  # clockwise, in degrees


AS_IT_IS = Pose()
BY_ORIENTATION = {3: Pose(turn=180), 6: Pose(turn=90), 8: Pose(turn=270)}


def keep_picture(document: Document, data: bytes, description: str, place: str, pose: Pose = AS_IT_IS) -> Run:
    usable = usable_picture(data, pose)
    if usable is None:
        return missing_picture(
            document,
            say("A picture was left out: it is damaged, too large, or in a format such as EMF or SVG."),
            description,
            place,
        )
    digest = hashlib.sha256(usable).hexdigest()
    document.images[digest] = usable
    return Run(" ".join(description.split()), image=digest)


def picture_from_address(
    document: Document, address: str, description: str, place: str, beside: Beside | None = None, pose: Pose = AS_IT_IS
) -> Run:
    """A data: address holds its picture. Nothing is ever fetched."""
    head, _, encoded = address.strip().partition(",")
    if head.lower().startswith("data:"):
        try:
            data = base64.b64decode(encoded + "==")
        except (binascii.Error, ValueError):
            data = b""
    elif beside and (found := beside(address)) is not None:
        data = found
    else:
        return missing_picture(
            document,
            say("A picture was left out: it is not in the file but at %(address)s.", address=address[:200]),
            description,
            place,
        )
    if pose != AS_IT_IS and (picture := opened_picture(data)) and picture.getexif().get(ORIENTATION, 1) != 1:
        data = _as_png(in_plain_colours(ImageOps.exif_transpose(picture))) or b""  # a browser sets it upright first
    return keep_picture(document, data, description, place, pose)


def missing_picture(document: Document, reason: str, description: str, place: str, labels: str = "") -> Run:
    """Its place stays marked, so that a rule never seems whole without it. Its labels go only to the report."""
    message = joined([reason, say("Add it to the rule as PNG or JPEG.")])
    document.remarks.append(Remark("warning", place, message, f"{description} {labels}".strip()))
    return Run(f"[Picture: {' '.join(description.split())}]" if description.strip() else "[Picture]")


def usable_picture(data: bytes, pose: Pose = AS_IT_IS) -> bytes | None:
    """A PNG or JPEG that needs no change keeps its bytes, and so its address."""
    picture = opened_picture(data)
    if picture is None:
        return None
    is_fit = picture.format in ("PNG", "JPEG", "MPO") and picture.mode not in DEEP_GREYS
    orientation = picture.getexif().get(ORIENTATION, 1) if pose != AS_IT_IS or not is_fit else 1
    if is_fit and len(data) <= limits.IMAGE_BYTES and pose in (AS_IT_IS, BY_ORIENTATION.get(orientation)):
        return data
    return _as_png(posed(ImageOps.exif_transpose(picture) if pose == AS_IT_IS else picture, pose))


def opened_picture(data: bytes) -> Image.Image | None:
    try:
        picture = Image.open(BytesIO(data), formats=READABLE)
        if picture.width * picture.height > MOST_PIXELS:
            return None
        load_whole(picture)
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
    return picture


def size_of(data: bytes) -> tuple[int, int] | None:
    """From its header alone."""
    try:
        return Image.open(BytesIO(data), formats=READABLE).size
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None


def posed(picture: Image.Image, pose: Pose) -> Image.Image:
    """A crop of less than nothing is a margin, and is dropped."""
    left, top, right, bottom = (min(max(share, 0), 0.999) for share in pose.crop)
    x, y = int(left * picture.width + 0.01), int(top * picture.height + 0.01)
    box = x, y, max(round((1 - right) * picture.width), x + 1), max(round((1 - bottom) * picture.height), y + 1)
    copy = in_plain_colours(picture).crop(box)
    copy.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    copy = ImageOps.mirror(copy) if pose.flips_across else copy
    copy = ImageOps.flip(copy) if pose.flips_over else copy
    if pose.turn % 90:
        return copy.convert("RGBA").rotate(-pose.turn, Image.Resampling.BICUBIC, expand=True)
    return copy.rotate(-pose.turn, expand=True)


def in_plain_colours(picture: Image.Image) -> Image.Image:
    """Pillow cuts deep greys off at 255 where it should scale them, which leaves a white picture."""
    if picture.mode in DEEP_GREYS:
        greys = picture if picture.mode == "F" else picture.convert("I")
        brightest = greys.getextrema()[1]
        assert not isinstance(brightest, tuple)
        white = 1 if picture.mode == "F" and brightest <= 1 else max(65535, brightest)
        picture = greys.point(lambda grey: grey * (255 / white)).convert("L")
    return picture.convert("RGBA" if picture.has_transparency_data else "RGB")


def _as_png(picture: Image.Image) -> bytes | None:
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    picture.save(saved := BytesIO(), "PNG", icc_profile=None)
    return saved.getvalue() if saved.tell() <= limits.IMAGE_BYTES else None
