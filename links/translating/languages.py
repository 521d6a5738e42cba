"""The languages in which someone may read a book, and the same rule in each."""

from links.books import has_other_languages, original_id
from links.translating.pairing import translated_in
from rulebook.library import Shelf
from rulebook.outline import Entry
from rulebook.reading import Reading


def languages_of(reading: Reading) -> list[Shelf]:
    """The others that this person may read, and that are in force on the day."""
    if not has_other_languages(reading.shelf):
        return []
    family = original_id(reading.shelf) or reading.book.pk
    kin = (shelf for shelf in reading.other_shelves if family in (shelf.book.pk, original_id(shelf)))
    return [shelf for shelf in kin if shelf.in_force(reading.day)]


def counterparts(reading: Reading, other: Reading) -> dict[int, Entry]:
    """The rules of `other`, by the id of the same rule in `reading`."""
    ours, theirs = _by_original(reading), _by_original(other)
    return {entry.rule_id: theirs[source_id] for source_id, entry in ours.items() if source_id in theirs}


def _by_original(reading: Reading) -> dict[int, Entry]:
    return translated_in(reading.shelf, reading.outline) if original_id(reading.shelf) else reading.outline.by_id
