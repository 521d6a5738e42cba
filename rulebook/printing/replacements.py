"""Replacement pages for a loose-leaf binder, with a list of effective pages to check it against."""

from collections.abc import Collection

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from rulebook.models import Edition
from rulebook.printing.binding import bind, body_leaves
from rulebook.printing.books import book_volume
from rulebook.printing.front import front_block
from rulebook.printing.language import in_language
from rulebook.printing.rules import reading_for
from rulebook.printing.sections import Block
from rulebook.printing.stamping import Leaf
from rulebook.printing.typesetting import Report, Typesetter

PAGES_IN_A_ROW = {"a4": 6, "a5": 4}


def replacement_pdf(
    old: Edition,
    new: Edition,
    role_ids: Collection[int] = (),
    *,
    paper: str = "a4",
    archival: bool = False,
    binder: bool = False,
    report: Report | None = None,
) -> bytes:
    """The pages that turn a printed copy of `old` into `new`. For a `binder` they are whole sheets."""
    with in_language(new.book.language), Typesetter(new.book, report) as typesetter:
        volume = book_volume(reading_for(new, role_ids), "", paper, archival, binder)
        body = body_leaves(volume, typesetter)
        held = body_leaves(book_volume(reading_for(old, role_ids), "", paper, archival, binder), typesetter)
        codes = {leaf.label: leaf.page.code for leaf in held}
        fresh = _fresh(_sheets(body, binder), _sheets(held, binder), volume.changed)
        labels = {leaf.label for leaf in body}
        volume.is_amendment = True
        volume.preface = [
            front_block(
                "replacing",
                "replacing",
                _("How to amend your copy"),
                lines=12,
                old=old,
                is_for_binder=binder,
                replaced=[leaf.label for leaf in fresh if leaf.label in codes],
                added=[leaf.label for leaf in fresh if leaf.label not in codes],
                removed=[label for label in codes if label not in labels],
            ),
            *_effective_pages(body, {leaf.label for leaf in fresh}, PAGES_IN_A_ROW[paper]),
            *volume.preface,
        ]
        return bind(volume, typesetter, body, fresh)


def _sheets(leaves: list[Leaf], is_two_sided: bool) -> list[list[Leaf]]:
    sides = 1 + is_two_sided
    return [leaves[at : at + sides] for at in range(0, len(leaves), sides)]


def _fresh(sheets: list[list[Leaf]], held: list[list[Leaf]], changed: Collection[str]) -> list[Leaf]:
    """Both sides of each sheet that the copy does not hold as it is, or that gets a bar."""

    def look(sheet: list[Leaf]) -> tuple[tuple[str, str], ...]:
        return tuple((leaf.label, leaf.page.code) for leaf in sheet)

    def is_barred(sheet: list[Leaf]) -> bool:
        return any(place in changed for leaf in sheet for place in leaf.page.places)

    looks = set(map(look, held))
    return [leaf for sheet in sheets if look(sheet) not in looks or is_barred(sheet) for leaf in sheet]


def _effective_pages(body: list[Leaf], fresh: set[str], in_a_row: int) -> list[Block]:
    hint = _("Every page has its code at its foot. Your copy is right when it has these pages with these codes.")
    hint += " " + _("A star marks the pages that come with this amendment.")
    rows = [{"leaves": body[at : at + in_a_row], "fresh": fresh} for at in range(0, len(body), in_a_row)]
    return [
        front_block("front_heading", "effective", _("List of effective pages"), hint=hint),
        *(Block(render_to_string("rulebook/print/effective_row.html", row)) for row in rows),
    ]
