"""From a file of any format, or a zip of chapters, to the rules that it holds."""

from collections.abc import Collection
from datetime import date

from rulebook.content import fold
from rulebook.files.bundles import is_bundle
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.opening import kinds
from rulebook.importing.opening.chapters import Chapters
from rulebook.importing.opening.gathering import gather, in_chapter_order
from rulebook.importing.opening.one_file import Opened, Progress, open_file
from rulebook.importing.profiles.profile import Profile
from rulebook.importing.recognising.rules import recognise_rules
from rulebook.languages.saying import say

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
    keep = (*(kept.not_furniture if kept else ()), *(profile.not_furniture if profile else ()))
    opened, names = _open(data, filename, encoding, progress, keep)
    if profile and profile.furniture is not None and opened.document:
        # Only now is it known which of the lines that the reader dropped the author wants kept.
        named = set(map(fold, profile.furniture))
        if wanted := tuple(line for line in opened.document.furniture if fold(line) not in named):
            profile = profile.but(not_furniture=(*profile.not_furniture, *wanted))
            opened, names = _open(data, filename, encoding, progress, (*keep, *wanted))
            message = say(
                "These look like headers or footers, which the profile does not list. Any in the body are kept."
            )
            opened.manuscript.warn("the file", message, "\n".join(wanted))
    manuscript, document = opened.manuscript, opened.document
    if document and opened.act:
        manuscript.act = opened.act
        manuscript.remarks += document.remarks
        manuscript.images |= document.images
    elif document:
        progress(0, 0, say("Finding the rules"))
        stated, unstated, manuscript.rules = manuscript.rules, set(manuscript.unstated), []
        recognise_rules(document, manuscript, today, profile, kept)
        if stated:
            manuscript.rules = in_chapter_order([*manuscript.rules, *stated], names)
            manuscript.unstated |= unstated
    return manuscript


def _open(
    data: bytes, filename: str, encoding: str | None, progress: Progress, keep: Collection[str]
) -> tuple[Opened, list[str]]:
    """With the names of its chapters, if it is a zip."""
    if kinds.ending_of(filename) in (*kinds.ENDINGS, *kinds.OTHER_OFFICE) or not is_bundle(data, filename):
        return open_file(data, filename, encoding, progress, keep=keep), []
    chapters = Chapters(data, filename)
    files = chapters.read(encoding, progress, keep)
    return gather(files, chapters.remarks), list(files)
