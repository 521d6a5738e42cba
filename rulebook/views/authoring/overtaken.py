"""What an author is shown when another save came first."""

from typing import Any

from django.utils.translation import gettext as _

from rulebook.comparison import content_details
from rulebook.editing.clashes import Clash
from rulebook.models import Book
from rulebook.presenting import DETAIL_NAMES, show_redline
from rulebook.timeline import Difference, difference_between


def shown_clash(clash: Clash, book: Book) -> dict[str, Any]:
    """The context of "rulebook/authoring/overtaken.html"."""
    theirs, merged = clash.theirs, clash.merged
    details: list[tuple[object, str, str]]
    details = [(DETAIL_NAMES[d.what], d.old, d.new) for d in content_details(theirs.content, merged)]
    names = DETAIL_NAMES | {"text": _("Text")}
    return {
        "theirs": theirs,
        "their_change": difference_between(book, clash.base or theirs, theirs),
        "our_change": Difference(show_redline(theirs.text, merged.text, book.image_url), details, False),
        "overwritten": [names[name] for name in clash.overwritten if name in names],
        "language": book.language,
    }
