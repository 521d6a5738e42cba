"""What Lineside knows of each language: one file in fixtures/languages, named by the language's code."""

import os
import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from rulebook.languages.shapes import KEYS, fault, unknown_key
from rulebook.refusals import Refused

OWN_FILES = "LINESIDE_LANGUAGE_FILES"  # a folder of the operator's, which an upgrade leaves alone
KEY_LINE = re.compile(r"^(?![\s#\]}-])(?=.)([^:\n]*)", re.MULTILINE)


class Language(Mapping[str, Any]):
    """A key is parsed when it is first asked for: a command needs few of them, and would wait for all."""

    def __init__(self, path: Path) -> None:
        self.path, self._text = path, _text_of(path)
        self._spans: dict[str, tuple[int, int]] = {}
        self._values: dict[str, Any] = {}
        starts = list(KEY_LINE.finditer(self._text))
        for found, end in zip(starts, [*(each.start() for each in starts[1:]), len(self._text)], strict=False):
            key = found[1].strip("\"' ")
            if key not in KEYS or key in self._spans:
                problem = f"“{key}” is given twice." if key in self._spans else unknown_key(key, KEYS)
                raise fault(path, self._line(found.start()), problem)
            self._spans[key] = found.start(), end
        if "name" not in self._spans:
            raise fault(path, 1, "the file needs the language's `name`.")

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            from rulebook.languages.parsing import read_key  # spares most commands the import of YAML

            start, end = self._spans[key]
            self._values[key] = read_key(key, self._text[start:end], self.path, self._line(start))
        return self._values[key]

    def __contains__(self, key: object) -> bool:
        return key in self._spans

    def __iter__(self) -> Iterator[str]:
        return iter(self._spans)

    def __len__(self) -> int:
        return len(self._spans)

    def _line(self, offset: int) -> int:
        return self._text.count("\n", 0, offset) + 1


@cache
def languages() -> Mapping[str, Mapping[str, Any]]:
    paths = {path.stem.lower(): path for folder in _folders() for path in sorted(folder.glob("[!.]*.yaml"))}
    return {code: Language(paths[code]) for code in sorted(paths)}


@cache
def code_of(tag: str) -> str:
    """The file for a tag such as da-DK, DE or nb; if there is none, the tag's first part."""
    whole = tag.strip().lower().replace("_", "-")
    first = whole.partition("-")[0]
    if whole in languages() or first in languages():
        return whole if whole in languages() else first
    return next((code for code, file in languages().items() if first in file.get("also", ())), first)


def known_of(tag: str, path: str) -> Any:
    """The value at a path such as "citations.see" in one language's file, or None."""
    value: Any = languages().get(code_of(tag))
    for key in path.split("."):
        value = value.get(key) if value else None
    return value


def in_any_language(key: str, part: str = "") -> frozenset[str]:
    """The words of that key, or of one part of it, in all the files together. Books quote other languages."""
    found = (language[key] for language in languages().values() if key in language)
    return frozenset(word for words in found for word in (words.get(part, ()) if part else words))


def _folders() -> Iterator[Path]:
    root = Path(__file__).resolve().parents[2]
    in_wheel = root / "lineside" / "fixtures" / "languages"
    yield in_wheel if in_wheel.is_dir() else root / "fixtures" / "languages"
    if own := os.environ.get(OWN_FILES):
        if not Path(own).is_dir():
            raise Refused(f"{OWN_FILES} is “{own}”, which is not a folder.")
        yield Path(own)


def _text_of(path: Path) -> str:
    if not re.fullmatch(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{2,8})?", path.stem):
        raise Refused(f"{path}: name the file by its language's code, such as fi.yaml.")
    try:
        data = path.read_bytes()
        text = data.decode("utf-16" if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig")
        return re.sub("\r\n?", "\n", text)
    except UnicodeDecodeError as error:
        raise fault(path, data.count(b"\n", 0, error.start) + 1, "this is not UTF-8. Save the file as that.") from None
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from None
