"""Checks rows that are in hand, such as forms about to be shown, and pictures."""

from collections.abc import Iterable

from rulebook.integrity.alarms import examine
from rulebook.integrity.checking import Sealed, is_genuine_picture
from rulebook.integrity.index import row_name, subject_of
from rulebook.integrity.noticing import Altered, noticed
from rulebook.models import Image
from rulebook.models.permanence import Permanent


def altered_subjects(rows: Iterable[Permanent]) -> set[str]:
    """In two queries, however many they are. With a form must come all its events."""
    named = {row_name(row): row for row in rows}
    suspects = Sealed({subject_of(row) for row in named.values()}).faults(named.values())
    altered = set(filter(examine, suspects))
    noticed().has_forms |= bool(altered)
    return altered


def refuse_altered_picture(image: Image) -> None:
    if not is_genuine_picture(image) and examine(row_name(image)):
        raise Altered([str(image.book)])
