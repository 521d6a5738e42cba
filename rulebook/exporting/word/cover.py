"""What a Word file says of itself, on its cover and on every page."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from rulebook import limits
from rulebook.exporting.word.package import Package
from rulebook.exporting.word.paragraphs import Pen
from rulebook.house_style.styling import house_style
from rulebook.importing.word import house_style as house
from rulebook.languages.proofing_tags import proofing_tag
from rulebook.library import shelf_of
from rulebook.models import Edition, Image
from rulebook.models.house_style import HouseStyle
from rulebook.printing.rules import warning_for
from rulebook.text.runs import Run

LOGO_WIDTH, LOGO_HEIGHT = 6200, 1130  # at most, in twentieths of a point


def cover_of(
    package: Package, edition: Edition, roles: Sequence[str], compared_with: Edition | None = None
) -> dict[str, Any]:
    book, wording, style = edition.book, package.wording, house_style()
    facts = [
        (wording[house.BOOK], book.code),
        (wording[house.EDITION], edition.label),
        (wording[house.VALID_FROM], edition.valid_from and edition.valid_from.isoformat()),
        (wording[house.COMPARED], compared_with and compared_with.label),
        (wording[house.ROLES], ", ".join(roles)),
        (_("Prepared by"), style.prepared_by),
        (_("Approved by"), edition.is_published and style.approved_by),
    ]
    return {
        "book": book,
        "edition": edition,
        "roles": roles,
        "compared_with": compared_with,
        "facts": [(name, fact) for name, fact in facts if fact],
        "warning": warning_for(shelf_of(book).standing(edition)),
        "ranks": range(1, limits.DEPTH + 2),
        "memo_name": house.MEMO,
        "proofing": proofing_tag(book.language),
        "ink": style.ink.removeprefix("#").upper(),
        "cover_lines": style.lines,
        "logo": _logo(package, style) if style.small_logo else "",
    }


def _logo(package: Package, style: HouseStyle) -> str:
    package.images["logo"] = Image(digest="logo", content_type="image/png", data=style.logo)
    pen = Pen(package)
    pen.room, pen.headroom = LOGO_WIDTH, LOGO_HEIGHT
    return pen.paragraph("LinesideLogo", pen.stretches([("equal", [Run(_("Logo"), image="logo")])]))
