"""A Word document as it shows on the page, with its tracked changes accepted."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from rulebook.importing.word.numbering import Numbered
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
    sizes: Counter[float] = field(default_factory=Counter)  # how many letters of its first line have each
    alignment: str = ""
    is_contents: bool = False
    comments: list[str] = field(default_factory=list)
    asides: list["Piece"] = field(default_factory=list)  # its text boxes and footnotes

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


Piece = Paragraph | Table


def paragraphs_in(pieces: Iterable[Piece]) -> Iterator[Paragraph]:
    for piece in pieces:
        if isinstance(piece, Table):
            yield from paragraphs_in(inner for row in piece.rows for cell in row for inner in cell)
        else:
            yield piece
            yield from paragraphs_in(piece.asides)


def words_of(pieces: Iterable[Piece]) -> str:
    return "\n".join(filter(None, (f"{each.marker} {each.words}".strip() for each in paragraphs_in(pieces))))
