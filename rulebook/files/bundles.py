"""A zip archive of files that belong together, and a folder packed as one. Nothing is ever unpacked to disk."""

import os
import posixpath
import re
import stat
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from lzma import LZMAError
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from rulebook import limits
from rulebook.files.containers import ZIP_STARTS, members_of, refuse_size
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused

MOST_FILES = 20_000
OF_A_DOCUMENT = {"_rels/.rels", "[content_types].xml", "word/document.xml", "xl/workbook.xml", "mimetype"}
JUNK = re.compile(r"\..*|~\$.*|.*~|~.*\.tmp|__MACOSX|Thumbs\.db|desktop\.ini|Icon\r", re.IGNORECASE)
NAMED_IN_UTF8 = 0x800


def is_bundle(data: bytes, filename: str) -> bool:
    """Word, Excel and OpenDocument files are zip archives too."""
    if not data.startswith(ZIP_STARTS):
        return False
    refuse_size(len(data), filename)
    return OF_A_DOCUMENT.isdisjoint(_name(member).lower() for member in members_of(data, filename))


def zip_folder(folder: Path) -> bytes:
    """Of junk and of links, which may lead anywhere, it holds only the names."""
    size = 0
    with ZipFile(packed := BytesIO(), "w") as archive:
        for count, path in enumerate(_paths_in(folder), 1):
            name = os.fsencode(path.relative_to(folder).as_posix()).decode(errors="replace")
            try:
                mode = path.lstat().st_mode
                data = _read_within_limit(path) if stat.S_ISREG(mode) and not JUNK.fullmatch(path.name) else b""
            except OSError as error:
                raise Refused(say("%(name)s cannot be read: %(fault)s.", name=name, fault=error.strerror)) from None
            member = ZipInfo(name)
            member.external_attr = (stat.S_IFREG if stat.S_ISREG(mode) else stat.S_IFLNK) << 16
            archive.writestr(member, data, ZIP_DEFLATED, compresslevel=1)
            size += len(data)
            _refuse_many(count, folder.name)
            refuse_size(max(packed.tell(), size * limits.UPLOAD_BYTES // limits.UNPACKED_BYTES), folder.name)
    return packed.getvalue()


class Bundle:
    """Its files go by their paths, less any folder that holds them all."""

    def __init__(self, data: bytes, filename: str) -> None:
        self._archive = ZipFile(BytesIO(data))
        members = [(_name(member), member) for member in self._archive.infolist()]
        _refuse_many(len(members), filename)
        members = [(name, member) for name, member in members if name and not member.filename.endswith(("/", "\\"))]
        self.junk = list(dict.fromkeys(filter(None, (_junk_in(name) for name, _ in members))))
        members = [(name, member) for name, member in members if not _junk_in(name)]
        shared = posixpath.commonpath([posixpath.dirname(name) for name, _ in members] or [""])
        self.links: list[str] = []
        self._members: dict[str, ZipInfo] = {}
        for path, member in members:
            name = path[len(shared) :].lstrip("/")
            if stat.S_ISLNK(member.external_attr >> 16):
                self.links.append(name)
            elif self._members.setdefault(name, member) is not member:
                raise Refused(
                    say(
                        "%(filename)s holds two files named %(name)s. Remove one, and pack it again.",
                        filename=filename,
                        name=name,
                    )
                )
        self._in_lower_case = {name.lower(): name for name in self._members}

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def size_of(self, name: str) -> int:
        return self._members[name].file_size

    def read(self, name: str) -> bytes:
        refuse_size(self.size_of(name), name)
        try:
            return self._archive.read(self._members[name])
        except (BadZipFile, zlib.error, LZMAError, EOFError, NotImplementedError, ValueError, OSError):
            raise Refused(
                say("%(name)s is damaged, or packed in an unusual way. Pack the folder again.", name=name)
            ) from None

    def named_by(self, address: str, within: str) -> str:
        """The file that an address in the file `within` leads to, or "". Windows forgives a wrong case."""
        for spelling in (address, unquote(re.split("[?#]", address)[0])):
            path = posixpath.join("/", posixpath.dirname(within), spelling.strip().replace("\\", "/"))
            name = unicodedata.normalize("NFC", posixpath.normpath(path[1:] if path[1:2] != "/" else "-"))
            if found := name if name in self._members else self._in_lower_case.get(name.lower()):
                return found
        return ""


def _paths_in(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise Refused(say("%(filename)s cannot be read: %(fault)s.", filename=error.filename, fault=error.strerror))

    for parent, folders, files in os.walk(folder, onerror=refuse):
        closed = [name for name in folders if JUNK.fullmatch(name) or Path(parent, name).is_symlink()]
        folders[:] = sorted(set(folders) - set(closed))
        yield from (Path(parent, name) for name in sorted([*files, *closed]))


def _read_within_limit(path: Path) -> bytes:
    refuse_size(path.stat().st_size, path.name)
    return path.read_bytes()


def _refuse_many(count: int, name: str) -> None:
    if count > MOST_FILES:
        raise Refused(
            say(
                "%(name)s holds more than %(limit)s files. Leave only the chapters and their pictures in it.",
                name=name,
                limit=grouped(MOST_FILES),
            )
        )


def _name(member: ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and some Windows programs part them with backslashes."""
    name = member.filename
    if not member.flag_bits & NAMED_IN_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    parts = unicodedata.normalize("NFC", name).replace("\\", "/").split("/")
    return "/".join(part for part in parts if part not in ("", ".", ".."))


def _junk_in(name: str) -> str:
    """Its path as far as the file or folder that is junk, or ""."""
    parts = name.split("/")
    return next(("/".join(parts[: at + 1]) for at, part in enumerate(parts) if JUNK.fullmatch(part)), "")
