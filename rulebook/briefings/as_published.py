"""What release 1.0's briefing on an edition held, for any roles and areas. Roles count as they were before mergers."""

from collections.abc import Callable, Collection
from functools import lru_cache

from rulebook.briefings.changes import with_first_instructions
from rulebook.briefings.owing import Audience, Line
from rulebook.briefings.showings import Heading, Item, Sheet
from rulebook.briefings.syllabus import first_day, reordered_between
from rulebook.briefings.wordings import Wording, wordings_in
from rulebook.comparison import Change
from rulebook.editions import changes_between, outlines_in_turn
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Outline


class AsPublished:
    def __init__(self, edition: Edition, before: Outline | None, outline: Outline, whole: list[Wording] | None) -> None:
        """`whole` is all that it says, which only someone's first edition needs."""
        assert edition.published_at
        self.edition, self.published_at, self.has_whole = edition, edition.published_at, whole is not None
        changes = changes_between(before, outline, edition)
        changes = changes if before is not None else with_first_instructions(changes, outline)
        entries = (*outline, *(change.old for change in changes if change.old))
        self.role_ids = {role_id for entry in entries for role_id in entry.role_ids}
        old, new = wordings_in(before) if before is not None else {}, wordings_in(outline)
        self._changes = [(c, self._item(i, old.get(i), new.get(i))) for c in changes for i in [c.entry.rule_id]]
        orders = sorted(reordered_between(before, outline)) if before is not None else []
        self._orders = [self._item(subject, old.get(subject), new[subject]) for subject in orders]
        self._rules = [self._item(w.subject, None, w) for w in whole or () if not w.content.local]
        self._instructions = [self._item(w.subject, None, w) for w in whole or () if w.content.local]
        self._sheets: dict[tuple[object, ...], Sheet] = {}

    def rules_for(self, role_ids: frozenset[int], is_first: bool) -> Sheet:
        """All that is the same in every area."""
        if (key := (role_ids, is_first)) not in self._sheets:
            items = self._binding(self._rules, Audience(role_ids)) if is_first else {}
            seen = self._changed(role_ids, lambda change: not _is_local(change))
            # A new order counts only for those who were shown every step that came, went or moved.
            unseen = {item.line.subject for change, item in self._changes if _is_placed(change)} - seen.keys()
            orders = {item.line.subject: item for item in self._orders if unseen.isdisjoint(_steps_of(item.line))}
            self._sheets[key] = self._sheet(items | seen | orders)
        return self._sheets[key]

    def instructions_for(self, role_ids: frozenset[int], areas: frozenset[str], is_first: bool) -> Sheet:
        if (key := (role_ids, areas, is_first)) not in self._sheets:
            items = self._binding(self._instructions, Audience(role_ids, areas)) if is_first else {}
            seen = self._changed(role_ids, lambda change: _is_local(change) and _applies_in(change, areas))
            self._sheets[key] = self._sheet(items | seen)
        return self._sheets[key]

    def _binding(self, items: list[Item], audience: Audience) -> dict[int, Item]:
        return {i.line.subject: i for i in items if audience.is_bound_by(i.line.new, i.line.day, self.published_at)}

    def _changed(self, role_ids: frozenset[int], is_wanted: Callable[[Change], bool]) -> dict[int, Item]:
        return {i.line.subject: i for change, i in self._changes if is_wanted(change) and change.touches(role_ids)}

    def _item(self, subject: int, old: Wording | None, new: Wording | None) -> Item:
        return Item(Line(subject, first_day(self.edition), old, new), self.edition.pk, is_coming=False)

    def _sheet(self, items: dict[int, Item]) -> Sheet:
        return Sheet(self.edition.book_id, (Heading.of(self.edition),), tuple(items.values()))


def as_published(shelf: Shelf, edition_ids: Collection[int], whole: Collection[int]) -> dict[int, AsPublished]:
    """By edition, in two queries however many they are. Those in `whole` come with all their rules."""
    slots = {e.pk: _slot(e.pk, e.stamp) for e in shelf.editions if e.pk in edition_ids}
    found = {pk: slot[0] for pk, slot in slots.items() if slot and (slot[0].has_whole or pk not in whole)}
    shared: dict[Wording, Wording] = {}  # editions have most of their words in common
    for edition, before, outline in outlines_in_turn(shelf.editions, slots.keys() - found.keys()):
        wordings = [shared.setdefault(w, w) for w in wordings_in(outline).values()] if edition.pk in whole else None
        found[edition.pk] = AsPublished(edition, before, outline, wordings)
        slots[edition.pk][:] = [found[edition.pk]]
    return found


@lru_cache(maxsize=1024)
def _slot(edition_id: int, stamp: str) -> list[AsPublished]:
    """Where an edition is kept once it has been worked out."""
    return []


def _is_local(change: Change) -> bool:
    return all(entry.content.local for entry in (change.old, change.new) if entry)


def _applies_in(change: Change, areas: frozenset[str]) -> bool:
    return any(e.content.local and e.content.local.applies_in(areas) for e in (change.old, change.new) if e)


def _is_placed(change: Change) -> bool:
    return change.type != "changed" or any(detail.what == "place" for detail in change.details)


def _steps_of(line: Line) -> list[int]:
    return [step.rule_id for side in (line.old, line.new) if side for step in side.steps]
