"""Opens a .docx file, which is a zip archive of XML parts, and refuses one that cannot be read whole."""

import posixpath
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import Any, TypeAlias
from urllib.parse import unquote
from zipfile import BadZipFile, ZipFile

from lxml import etree

from rulebook import limits
from rulebook.files.containers import container_of
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

Element: TypeAlias = Any
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
# "Strict Open XML" is the same format under other names.
STRICT_NAMES = {
    b"http://purl.oclc.org/ooxml/wordprocessingml/main": W[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": R[1:-1].encode(),
}
DAMAGED = later("The Word file is damaged or incomplete. Open it in Word, save it again as .docx and try that copy.")
NOT_WORD = later("This is not a Word document. Open it in the program that made it and save it as .docx.")
# Documents shrink some 5 to 50 times when packed. Only filler, made to exhaust the reader, goes far beyond that.
MOST_SHRINKAGE = 250


@dataclass(frozen=True, slots=True)
class Relation:
    kind: str  # "styles", "image", "hyperlink"…
    target: str  # a part's name, or an address outside the file
    is_external: bool


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = _archive(data)
        self._names = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        self.main = next(iter(self.related("", "officeDocument")), "")
        if not self.main:
            raise Refused(say(DAMAGED))

    def has(self, name: str) -> bool:
        return name.lower() in self._names

    def read(self, name: str) -> bytes:
        try:
            return self._archive.read(self._names[name.lower()])
        except (KeyError, BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError) as error:
            raise Refused(say(DAMAGED)) from error

    def tree(self, name: str) -> Element:
        try:
            return etree.fromstring(self._xml(name), etree.XMLParser(resolve_entities=False, remove_comments=True))
        except etree.XMLSyntaxError as error:
            raise Refused(say(DAMAGED)) from error

    def part(self, kind: str) -> Element:
        """The document's styles, numbering or the like; an empty element if it has none."""
        names = self.related(self.main, kind)
        return self.tree(names[0]) if names else etree.Element("none")

    def body(self) -> Iterator[Element]:
        """The pieces of the main text one at a time, since the whole tree of a long book takes gigabytes."""
        source = BytesIO(self._xml(self.main))
        tags = [W + name for name in ("p", "tbl", "sdt", "customXml", "altChunk", "ins", "del", "moveTo", "moveFrom")]
        try:
            events: Element = etree.iterparse(source, tag=tags, resolve_entities=False, remove_comments=True)
            for _, element in events:
                if (body := element.getparent()) is not None and body.tag == W + "body":
                    yield from list(element.itersiblings(preceding=True))[::-1]
                    yield element
                    del body[: body.index(element) + 1]
        except etree.XMLSyntaxError as error:
            raise Refused(say(DAMAGED)) from error
        if events.root.tag != W + "document":
            raise Refused(say(NOT_WORD))
        yield from events.root.iterfind(f"{W}body/*")

    def relations(self, part: str) -> dict[str, Relation]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for relation in self.tree(listing) if self.has(listing) else ():
            target, is_external = relation.get("Target", ""), relation.get("TargetMode") == "External"
            if not is_external:
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target))).lstrip("/")
            found[relation.get("Id")] = Relation(relation.get("Type", "").rpartition("/")[2], target, is_external)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [each.target for each in self.relations(part).values() if each.kind == kind and not each.is_external]

    def _xml(self, name: str) -> bytes:
        data = self.read(name)
        if b"<!DOCTYPE" in data[:2000]:  # Word writes none, and its entities would go unread
            raise Refused(say(DAMAGED))
        for strict, usual in STRICT_NAMES.items():
            data = data.replace(strict, usual)
        return data


def value(element: Element, path: str, attribute: str = "val") -> str | None:
    """`value(p, "pPr/pStyle")`: Word keeps nearly every setting in an attribute of an empty element."""
    found = None if element is None else element.find(W + path.replace("/", f"/{W}"))
    return None if found is None else found.get(W + attribute, "")


def number(element: Element, path: str, attribute: str = "val") -> int | None:
    try:
        return int(value(element, path, attribute) or "")
    except ValueError:
        return None


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def chosen(element: Element) -> Element:
    """Word stores some things twice, in a new form and an old one."""
    return element[0] if local_name(element) == "AlternateContent" and len(element) else element


def is_on(setting: str | None) -> bool:
    return setting not in (None, "0", "false", "off")


def _archive(data: bytes) -> ZipFile:
    if container_of(data, "The file") != "docx":
        raise Refused(say(NOT_WORD))
    archive = ZipFile(BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > max(limits.IMAGE_BYTES, MOST_SHRINKAGE * len(data)):
        raise Refused(say("The file unpacks to far more than any document of its size. Save it again from Word."))
    return archive
