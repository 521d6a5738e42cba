"""From a file of any format, or a zip of chapters, to the rules that it holds."""

from datetime import date

from rulebook.files.bundles import is_bundle
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.opening import kinds
from rulebook.importing.opening.chapters import Chapters
from rulebook.importing.opening.gathering import gather, in_chapter_order
from rulebook.importing.opening.one_file import Progress, open_file
from rulebook.importing.profiles.profile import Profile
from rulebook.importing.recognising.rules import recognise_rules

__all__ = ["ENDINGS", "Progress", "read_source"]
ENDINGS = (*kinds.ENDINGS, ".zip")


def read_source(
    data: bytes,
    filename: str,
    today: date,
    encoding: str | None,
    progress: Progress,
    profile: Profile | None = None,
    kept: Profile | None = None,
) -> Manuscript:
    """`profile` is the author's word on the house style, and `kept` the book's from an earlier edition."""
    names: list[str] = []
    if kinds.ending_of(filename) not in (*kinds.ENDINGS, *kinds.OTHER_OFFICE) and is_bundle(data, filename):
        chapters = Chapters(data, filename)
        files = chapters.read(encoding, progress)
        opened, names = gather(files, chapters.remarks), list(files)
    else:
        opened = open_file(data, filename, encoding, progress)
    manuscript, document = opened.manuscript, opened.document
    if document and opened.act:
        manuscript.act = opened.act
        manuscript.remarks += document.remarks
        manuscript.images |= document.images
    elif document:
        progress(0, 0, "Finding the rules")
        stated, unstated, manuscript.rules = manuscript.rules, set(manuscript.unstated), []
        recognise_rules(document, manuscript, today, profile, kept)
        if stated:
            manuscript.rules = in_chapter_order([*manuscript.rules, *stated], names)
            manuscript.unstated |= unstated
    return manuscript
