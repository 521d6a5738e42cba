"""A few laid-out pages, kept in a form that can be joined to others without being parsed again.

PDF objects are kept as text in which `@12` stands for the number of the part's own object 12, so that joining only adds
an offset. Strings are all hexadecimal, so no user's text can be taken for one.
"""

import json
import struct
import zlib
from dataclasses import asdict, dataclass, field
from typing import Self

# Objects that have the same number in every joined file.
CATALOG, PAGE_TREE, DOCUMENT_TAG = 1, 2, 3
LENGTHS = struct.Struct(">II")

Objects = dict[int, tuple[str, bytes | None]]  # by number: its dictionary, and its stream if it has one


@dataclass(frozen=True)
class Source:
    """What a part is laid out from."""

    html: str
    paper: str
    is_archival: bool = False


@dataclass
class Page:
    number: int  # of its page object, which the joining writes
    size: list[float]  # in points, as all measures here, from the bottom left
    content: int
    links: list[int]
    tags: list[int]  # its top-level structure elements
    marks: str  # the structure element of each piece of marked content
    link_tags: list[int]  # the structure element of each link
    own: list[int]  # all the objects that only this page needs
    places: dict[str, list[float]]  # left, top and bottom of each element that has a data-place
    code: str  # differs whenever the page looks different, other than in its colours
    filled: float  # the share of its height that is used


@dataclass
class Summary:
    pages: list[Page]
    object_count: int
    shared: list[int]  # fonts, pictures and the like
    resources: int
    info: str
    catalog: str  # the entries that PDF/A adds
    fonts: list["Font"] = field(default_factory=list)
    spelt_out: str = ""  # the signs that no font has


@dataclass
class Font:
    number: int
    glyphs: dict[str, list[int]]  # by character: glyph and width


class Part:
    """The objects stay compressed until they are written, so a long book takes little memory."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        fields = json.loads(zlib.decompress(data[LENGTHS.size : LENGTHS.size + LENGTHS.unpack_from(data)[0]]))
        fields |= {"pages": [Page(**page) for page in fields["pages"]], "fonts": [Font(**f) for f in fields["fonts"]]}
        self.summary = Summary(**fields)
        self.pages = self.summary.pages

    @classmethod
    def of(cls, summary: Summary, objects: Objects) -> Self:
        index = [(number, text, None if body is None else len(body)) for number, (text, body) in objects.items()]
        head, middle = (zlib.compress(json.dumps(piece).encode(), 3) for piece in (asdict(summary), index))
        bodies = (body for _, body in objects.values() if body)
        return cls(b"".join([LENGTHS.pack(len(head), len(middle)), head, middle, *bodies]))

    def objects(self) -> Objects:
        head, middle = LENGTHS.unpack_from(self.data)
        at = LENGTHS.size + head + middle
        objects: Objects = {}
        for number, text, length in json.loads(zlib.decompress(self.data[at - middle : at])):
            objects[number] = (text, None if length is None else self.data[at : at + length])
            at += length or 0
        return objects


def pdf_string(text: str) -> str:
    return f"<{text.encode().hex()}>" if text.isascii() else f"<feff{text.encode('utf-16-be', 'replace').hex()}>"
