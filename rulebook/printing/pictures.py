"""Pictures as a browser shows them, for paper and for Word, which each get some kinds wrong."""

from io import BytesIO

from PIL import ExifTags, Image, ImageCms, ImageOps


def as_seen(picture: Image.Image) -> Image.Image:
    """Upright, and in no colours but the screen's."""
    picture = ImageOps.exif_transpose(picture)
    if picture.mode.startswith("I"):  # 16-bit greys, which WeasyPrint prints as black
        return picture.convert("I").point(lambda grey: grey / 257).convert("L")
    return _from_inks(picture) if picture.mode == "CMYK" else picture


def printable(data: bytes) -> bytes:
    """The same bytes, unless the picture needs turning or converting. A JPEG stays one, and so does a PNG."""
    with Image.open(BytesIO(data)) as picture:
        is_turned = picture.getexif().get(ExifTags.Base.Orientation, 1) in range(2, 9)
        if not (is_turned or picture.mode == "CMYK" or picture.mode.startswith("I")):
            return data
        as_seen(picture).save(file := BytesIO(), "PNG" if picture.format == "PNG" else "JPEG", quality=95)
    return file.getvalue()


def _from_inks(picture: Image.Image) -> Image.Image:
    """PDF/A allows no CMYK beside its sRGB profile."""
    try:
        profile, screen = BytesIO(picture.info["icc_profile"]), ImageCms.createProfile("sRGB")
        converted = ImageCms.profileToProfile(picture, ImageCms.ImageCmsProfile(profile), screen, outputMode="RGB")
    except (KeyError, OSError, ImageCms.PyCMSError):
        converted = None
    converted = converted or picture.convert("RGB")
    converted.info = {}
    return converted
