"""What a Word file says of itself, on its cover and on every page."""

from collections.abc import Sequence
from typing import Any

from rulebook import limits
from rulebook.importing.word import house_style as house
from rulebook.library import shelf_of
from rulebook.models import Edition

WARNINGS = {
    "draft": "Draft: not in force",
    "future": "Not yet in force",
    "past": "No longer in force",
    "in_force": "",
}


def cover_of(edition: Edition, roles: Sequence[str], compared_with: Edition | None = None) -> dict[str, Any]:
    book = edition.book
    facts = {
        house.BOOK: book.code,
        house.EDITION: edition.label,
        house.VALID_FROM: edition.valid_from and edition.valid_from.isoformat(),
        house.COMPARED: compared_with and compared_with.label,
        house.ROLES: ", ".join(roles),
    }
    return {
        "book": book,
        "edition": edition,
        "roles": roles,
        "compared_with": compared_with,
        "facts": {name: fact for name, fact in facts.items() if fact},
        "warning": WARNINGS[shelf_of(book).standing(edition)],
        "ranks": range(1, limits.DEPTH + 2),
        "memo_name": house.MEMO,
    }
