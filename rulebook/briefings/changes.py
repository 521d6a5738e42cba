"""What an edition changes for one person."""

from rulebook.access import Actor
from rulebook.comparison import Change
from rulebook.editions import changes_in
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Outline
from rulebook.reading import Reading, local_instructions
from rulebook.roles import own_areas, own_role_ids


def briefing_reading(shelf: Shelf, edition: Edition, user: Actor) -> Reading:
    """Always the person's own roles, whichever role they last browsed as."""
    return reading_as(shelf, edition, own_role_ids(user), own_areas(user))


def reading_as(shelf: Shelf, edition: Edition, role_ids: tuple[int, ...], areas: frozenset[str]) -> Reading:
    day = shelf.book.today() if shelf.standing(edition) == "in_force" else edition.valid_from
    reading = Reading(shelf, edition, day or shelf.book.today(), (), areas, {"edition": edition.label})
    known = {*reading.roles, *(role for change in changes_in(edition) if change.old for role in change.old.role_ids)}
    # As in the book itself, someone whose role it does not know is shown everything.
    reading.role_ids = tuple(role_id for role_id in role_ids if role_id in known)
    return reading


def briefed_changes(reading: Reading) -> list[Change]:
    changes = changes_in(reading.edition)
    return changes if reading.shelf.before(reading.edition) else with_first_instructions(changes, reading.outline)


def with_first_instructions(changes: list[Change], outline: Outline) -> list[Change]:
    """A first edition changes nothing in its own book, but its local instructions are news to those who work there."""
    noted = {change.entry.rule_id for change in changes}
    return changes + [Change("added", None, e) for e in local_instructions(outline) if e.rule_id not in noted]


def changes_for(reading: Reading) -> list[Change]:
    """A rule that has left the person's roles or areas is among them."""
    return [
        change
        for change in briefed_changes(reading)
        if change.touches(reading.role_ids)
        and any(not e.content.local or e.content.local.applies_in(reading.areas) for e in (change.old, change.new) if e)
    ]
