"""Reads a Word file."""

from rulebook.importing.blocks import Document
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.word.layout import blocks_of
from rulebook.importing.word.package import Package
from rulebook.importing.word.story import Story
from rulebook.refusals import Refused


def read_word(data: bytes) -> Document | Manuscript:
    """A file that Lineside wrote states its rules outright, and gives a manuscript; any other gives blocks."""
    story = Story(Package(data))
    try:
        pieces = story.read()
    except RecursionError as error:
        raise Refused("The document's tables or text boxes are nested too deeply to read. Simplify them.") from error
    document = story.document
    document.language = story.styles.language.partition("-")[0].lower()
    document.blocks = blocks_of(pieces, document)
    if not document.blocks:
        raise Refused("The Word file has no text. Check that it is the right file.")
    return document
