"""A Word document as it shows on the page, with its tracked changes accepted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from rulebook.importing.blocks import Doubt
from rulebook.importing.word.numbering import Numbered
from rulebook.importing.word.package import Element
from rulebook.text.runs import Run, words_in


@dataclass(slots=True)
class Paragraph:
    place: str
    style: str = ""  # its name, in lower case
    runs: list[Run] = field(default_factory=list)
    numbered: Numbered | None = None
    rank: int = 0  # as a heading
    indent: int = 0  # in twentieths of a point
    first_line: int = 0  # from the indent
    size: float = 0  # of its first line, in points
    colour: str = ""
    element: Element = None  # kept only in a text box, which may have to be drawn
    alignment: str = ""
    is_contents: bool = False
    comments: list[str] = field(default_factory=list)
    asides: list["Piece"] = field(default_factory=list)  # its text boxes and footnotes
    beside: str = ""  # the kind of aside that it is in
    has_figure: bool = False
    labels: list["Piece"] = field(default_factory=list)  # short floating boxes, which may label a figure nearby
    doubts: list[Doubt] = field(default_factory=list)

    @property
    def words(self) -> str:
        return " ".join(words_in(self.runs).split())

    @property
    def marker(self) -> str:
        return self.numbered.marker if self.numbered else ""

    @property
    def is_blank(self) -> bool:
        return not any(run.text.strip() or run.image for run in self.runs)


@dataclass(slots=True)
class Table:
    place: str
    rows: list[list[list["Piece"]]] = field(default_factory=list)
    has_header: bool = False
    has_merged_cells: bool = False
    indent: int = 0
    shades: list[list[str]] = field(default_factory=list)  # of each cell
    row_places: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


Piece = Paragraph | Table


def paragraphs_in(pieces: Iterable[Piece]) -> Iterator[Paragraph]:
    for piece in pieces:
        if isinstance(piece, Table):
            yield from paragraphs_in(inner for row in piece.rows for cell in row for inner in cell)
        else:
            yield piece
            yield from paragraphs_in([*piece.asides, *piece.labels])


def words_of(pieces: Iterable[Piece]) -> str:
    return "\n".join(filter(None, (f"{each.marker} {each.words}".strip() for each in paragraphs_in(pieces))))
