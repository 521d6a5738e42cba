"""Decodes a picture, and fails on one that is cut short."""

from threading import Lock

from PIL import Image, ImageFile

_setting = Lock()


def load_whole(picture: Image.Image) -> None:
    """Raises OSError. Importing WeasyPrint tells Pillow, for the whole process, to fill in what a file lacks."""
    with _setting:
        was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
        try:
            picture.load()
        finally:
            ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
