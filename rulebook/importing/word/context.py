"""What a paragraph needs from the document around it."""

from typing import Protocol

from rulebook.importing.blocks import Document
from rulebook.importing.word.fields import Field
from rulebook.importing.word.package import Element, Package, Relation
from rulebook.importing.word.pieces import Paragraph, Piece
from rulebook.importing.word.styles import Styles
from rulebook.text.runs import Run


class Story(Protocol):
    document: Document
    package: Package
    styles: Styles
    theme: dict[str, str]
    relations: dict[str, Relation]
    fields: list[Field]  # those that are open
    references: list[tuple[Paragraph, Field]]
    bookmarks: dict[str, Paragraph]
    is_in_margin: bool  # in a header or footer, of which only the words matter

    def aside(self, container: Element, place: str) -> list[Piece]: ...
    def note(self, reference: Element, place: str) -> tuple[Run, list[Piece]]: ...
    def comment(self, reference: Element) -> str: ...
