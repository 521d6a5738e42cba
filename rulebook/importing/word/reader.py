"""Reads a Word file."""

from rulebook.importing.blocks import Document
from rulebook.importing.word.layout import blocks_of, take_change_marks
from rulebook.importing.word.memo import Memo
from rulebook.importing.word.own_rules import OwnExport, is_own_export
from rulebook.importing.word.package import Package
from rulebook.importing.word.story import Story
from rulebook.importing.wording import language_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused


def read_word(data: bytes) -> Document:
    """A file that Lineside wrote states its rules outright; any other gives blocks."""
    package = Package(data)
    story = Story(package)
    try:
        pieces = story.read()
    except RecursionError as error:
        raise Refused(
            say("The document's tables or text boxes are nested too deeply to read. Simplify them.")
        ) from error
    document = story.document
    document.language = story.styles.language
    if is_own_export(pieces):
        document.stated = OwnExport(document, Memo(package)).read(pieces)
        return document
    take_change_marks(pieces, document)
    document.blocks = blocks_of(pieces, document, [])
    if not document.blocks:
        raise Refused(say("The Word file has no text. Check that it is the right file."))
    # The file's own setting is usually that of whoever made its template.
    written = language_of(" ".join(block.text for block in document.blocks[:500]))
    document.language = written or document.language.partition("-")[0].lower()
    return document
