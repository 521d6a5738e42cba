"""What every file reader yields: the document's pieces in order, before any of them is taken for a rule."""

from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(slots=True)
class Block:
    kind: Literal["heading", "paragraph", "item", "table"]
    place: str  # as the user finds it: "line 12", "page 3", "paragraph 40"
    text: str = ""  # Markdown, without the marker
    marker: str = ""  # an automatic number or a bullet, as the document shows it: "4.2.1", "a)", "-"
    level: int = 0  # a heading's rank from 1; an item's indent from 0
    rows: list[list[str]] = field(default_factory=list)  # a table's cells, as Markdown
    comments: list[str] = field(default_factory=list)  # reviewers' comments, which are never rule text
    row_places: list[str] = field(default_factory=list)  # where each row stands, if the reader can tell


@dataclass(frozen=True, slots=True)
class Remark:
    """A line of the import report. `source` holds the words that it is about, whole if they made no rule."""

    grade: Literal["warning", "info"]
    place: str
    message: str
    source: str = ""


@dataclass(slots=True)
class Document:
    blocks: list[Block] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    images: dict[str, bytes] = field(default_factory=dict)  # by SHA-256, as in ![alt](image:<digest>)
    title: str = ""
    language: str = ""
    stated: dict[str, Any] | None = None  # in place of blocks, from our own export: as in the JSON format
