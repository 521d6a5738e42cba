"""Gathers the parts of a .docx file, and zips them."""

import re
from dataclasses import dataclass
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.template.loader import render_to_string

from rulebook.content import CONTROL_CHARACTERS
from rulebook.importing.numerals import numeral
from rulebook.importing.word.house_style import STEP, wording_in
from rulebook.models import Image
from rulebook.printing.letters import runs_leftward
from rulebook.printing.pictures import printable

COMPANIONS = ("styles", "numbering", "settings", "header", "footer")
PARTS = {
    "[Content_Types].xml": "content_types.xml",
    "_rels/.rels": "package_relations.xml",
    "docProps/core.xml": "properties.xml",
    "word/_rels/document.xml.rels": "relations.xml",
    **{f"word/{name}.xml": f"{name}.xml" for name in ("document", *COMPANIONS)},
    "customXml/item1.xml": "memo.xml",
    "customXml/itemProps1.xml": "memo_properties.xml",
    "customXml/_rels/item1.xml.rels": "memo_relations.xml",
}
NAMESPACES = {
    "w": "wordprocessingml/2006/main",
    "r": "officeDocument/2006/relationships",
    "wp": "drawingml/2006/wordprocessingDrawing",
    "a": "drawingml/2006/main",
    "pic": "drawingml/2006/picture",
}
BULLET_LIST = 1
LIST_LEVELS = 9
MARKER = re.compile(r"(\(?)(\w+)([.)])")
COUNTS = {
    form: {numeral(count, form): count for count in range(1, most + 1)}
    for form, most in {"decimal": 999, "lowerLetter": 26, "upperLetter": 26, "lowerRoman": 39, "upperRoman": 39}.items()
}


@dataclass(slots=True)
class List:
    id: int
    definition: int
    level: int
    start: int
    next_marker: str = ""
    count: int = 0


class Package:
    def __init__(self, images: list[Image], language: str) -> None:
        self.wording, self.runs_leftward = wording_in(language), runs_leftward(language)
        self.images = {image.digest: image for image in images}
        self.links: dict[str, str] = {}
        self._definitions: dict[tuple[str, str], int] = {("bullet", "•"): BULLET_LIST}  # by format and pattern
        self._lists: list[List] = []
        self._last_id = 0
        self._pictures: dict[str, bytes] = {}

    def picture(self, digest: str) -> bytes:
        """Word shows a photograph as the camera stored it, so it is turned upright here."""
        if digest not in self._pictures:
            self._pictures[digest] = printable(bytes(self.images[digest].data))
        return self._pictures[digest]

    def originals(self) -> list[bytes]:
        """Of the pictures that had to be turned or converted."""
        stored = ((digest, bytes(image.data)) for digest, image in self.images.items())
        return [data for digest, data in stored if self.picture(digest) != data]

    def new_id(self) -> int:
        self._last_id += 1
        return self._last_id

    def link(self, address: str) -> str:
        return self.links.setdefault(address, f"link{len(self.links)}")

    def list_for(self, marker: str, level: int, running: List | None) -> List:
        """A list in which Word shows this very marker: the running one if it would, or else a new one."""
        found = MARKER.fullmatch(marker)
        assert found
        opening, label, closing = found.groups()
        if not (running and running.next_marker == marker):
            forms = [form for form in COUNTS if label in COUNTS[form]]
            form = forms[-1 if label in "iI" else 0] if forms else "none"
            pattern = f"{opening}{'%' if forms else label}{closing}"
            definition = self._definitions.setdefault((form, pattern), len(self._definitions) + 1)
            start = COUNTS[form][label] if forms else 1
            self._lists.append(running := List(len(self._lists) + 2, definition, level, start, count=start))
        form = list(self._definitions)[running.definition - 1][0]
        running.count += 1
        running.next_marker = f"{opening}{numeral(running.count, form)}{closing}" if form != "none" else ""
        return running

    def zipped(self, context: dict[str, Any]) -> bytes:
        levels = [{"index": level, "indent": STEP * (level + 1)} for level in range(LIST_LEVELS)]
        context = context | {
            "namespaces": {prefix: f"http://schemas.openxmlformats.org/{path}" for prefix, path in NAMESPACES.items()},
            "runs_leftward": self.runs_leftward,
            "companions": COMPANIONS,
            "links": list(self.links.items()),
            "pictures": {digest: _file_name(image) for digest, image in self.images.items()},
            "definitions": [
                (
                    number,
                    form,
                    [level | {"pattern": pattern.replace("%", f"%{level['index'] + 1}")} for level in levels],
                )
                for (form, pattern), number in self._definitions.items()
            ],
            "lists": self._lists,
        }
        with ZipFile(saved := BytesIO(), "w") as archive:
            for name, template in PARTS.items():
                xml = CONTROL_CHARACTERS.sub(" ", render_to_string(f"rulebook/word/{template}", context)).strip()
                archive.writestr(ZipInfo(name), f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}', ZIP_DEFLATED)
            for image in self.images.values():
                archive.writestr(ZipInfo(f"word/media/{_file_name(image)}"), self.picture(image.digest))
        return saved.getvalue()


def _file_name(image: Image) -> str:
    return f"{image.digest}.{image.content_type.removeprefix('image/')}"
