"""Keeps a book's own picture where an import brings one that looks the same, so that its rule does not change."""

import re
from collections import defaultdict
from dataclasses import replace

from PIL import Image, ImageChops

from rulebook.content import IMAGE_ADDRESS
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.pictures import ORIENTATION, in_plain_colours, opened_picture, size_of
from rulebook.models import Book
from rulebook.outline import Outline

UNSEEN = 3  # of 255 levels. No pixel may differ by more, so the smallest changed figure or line still counts


def keep_known_pictures(manuscript: Manuscript, book: Book, outline: Outline) -> None:
    """A drawing that only moved on its page is drawn a shade differently, and Word saves a picture anew."""
    shown = {digest for entry in outline for digest in IMAGE_ADDRESS.findall(entry.content.text)}
    new = {digest: data for digest, data in manuscript.images.items() if digest not in shown}
    if not new:
        return
    by_size = defaultdict(list)
    for digest, data in new.items():
        by_size[size_of(data)].append(digest)
    known: dict[str, str] = {}
    for image in book.images.order_by("pk").iterator(chunk_size=20):
        if image.digest in shown:
            data = bytes(image.data)
            for digest in by_size.get(size_of(data), ()):
                if digest not in known and _look_alike(data, new[digest]):
                    known[digest] = image.digest
                    del manuscript.images[digest]
                    manuscript.images[image.digest] = data

    def address(found: re.Match[str]) -> str:
        return found[0].replace(found[1], known.get(found[1], found[1]))

    for rule in manuscript.rules if known else ():
        rule.content = replace(rule.content, text=IMAGE_ADDRESS.sub(address, rule.content.text))


def _look_alike(one: bytes, other: bytes) -> bool:
    first, second = opened_picture(one), opened_picture(other)
    if first is None or second is None or _showing(first) != _showing(second):
        return False
    difference = ImageChops.difference(*(in_plain_colours(each).convert("RGBA") for each in (first, second)))
    return not any(any(band.histogram()[UNSEEN + 1 :]) for band in difference.split())


def _showing(picture: Image.Image) -> tuple[object, ...]:
    """What bears on its look besides its pixels."""
    return picture.getexif().get(ORIENTATION, 1), picture.info.get("icc_profile")
