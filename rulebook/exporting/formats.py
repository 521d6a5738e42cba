"""An edition in each format that it can leave in."""

from collections.abc import Collection

from django.utils import translation

from rulebook.exporting.as_csv import as_csv
from rulebook.exporting.as_json import as_json
from rulebook.exporting.as_markdown import as_markdown
from rulebook.exporting.extract import extract_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused

TEXT_FORMATS = {"json": as_json, "markdown": as_markdown, "csv": as_csv}
FORMATS = (*TEXT_FORMATS, "docx", "pdf")


def export_edition(edition: Edition, format: str, role_ids: Collection[int] = ()) -> str | bytes:
    if format in TEXT_FORMATS:
        with translation.override(None):  # for programs, so the same for whoever asks
            return TEXT_FORMATS[format](extract_of(edition, role_ids))
    # These two bring heavy libraries with them.
    if format == "docx":
        from rulebook.exporting.word.book import edition_as_word

        return edition_as_word(edition, tuple(role_ids))
    if format == "pdf":
        from rulebook.printing.books import book_pdf

        return book_pdf(edition, tuple(role_ids))
    raise Refused(say("“%(name)s” is not a format. Use one of %(known)s.", name=format[:20], known=", ".join(FORMATS)))
