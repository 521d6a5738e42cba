"""What every file reader yields: the document's pieces in order, before any of them is taken for a rule."""

from dataclasses import dataclass, field
from typing import Any, Literal

from rulebook.languages.retelling import in_english

ASIDES = ("footnote", "text box")  # styles of what belongs to the text before it, and begins nothing


@dataclass(frozen=True, slots=True)
class Look:
    """How a block's first line is set. Bold and italic stand in its text. Zero or "" means unknown."""

    size: float = 0  # in points
    indent: float = 0  # in points, from the left edge of the text area or column
    style: str = ""  # Word's paragraph style


@dataclass(frozen=True, slots=True)
class Spot:
    """A box on a page, as fractions of the page as it is shown, from its top left corner."""

    page: int  # from 1
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Doubt:
    """Something that the import could not be sure of. It stays on its rule until a person settles it."""

    cause: str  # a stable word, such as "gap" or "table": like doubts are grouped by it
    place: str
    message: str
    source: str = ""  # the words that it is about
    offer: str = ""  # the role or the number that may have been meant

    def __post_init__(self) -> None:
        _keep_in_english(self)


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
    look: Look = Look()
    line_starts: list[int] = field(default_factory=list)  # where in `text` the source's second and later lines begin
    spots: list[Spot] = field(default_factory=list)  # one for each page of a PDF that it stands on
    doubts: list[Doubt] = field(default_factory=list)  # the reader's own, for the rule that it becomes part of
    origin: int = 0  # which of the document's blocks it is, or is a part of; the recogniser fills it in


@dataclass(frozen=True, slots=True)
class Remark:
    """A line of the import report. `source` holds the words that it is about, whole if they made no rule."""

    grade: Literal["warning", "info"]
    place: str
    message: str
    source: str = ""
    about: str = ""  # a stable word for code that needs such remarks: "contents", "furniture", "title", a doubt's cause

    def __post_init__(self) -> None:
        _keep_in_english(self)


def _keep_in_english(told: Doubt | Remark) -> None:
    """So that nothing compared or stored depends on who imports. Pages say it again for their reader."""
    object.__setattr__(told, "message", in_english(told.message))
    object.__setattr__(told, "source", in_english(told.source))


@dataclass(slots=True)
class Document:
    blocks: list[Block] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    images: dict[str, bytes] = field(default_factory=dict)  # by SHA-256, as in ![alt](image:<digest>)
    title: str = ""
    language: str = ""
    furniture: list[str] = field(default_factory=list)  # headers and footers left out, with "#" for each figure
    stated: dict[str, Any] | None = None  # in place of blocks, from our own export: as in the JSON format
