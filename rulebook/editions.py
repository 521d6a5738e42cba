"""What an edition says: its own versions laid over those of the editions before it."""

from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any

from django.db.models import Q

from rulebook.comparison import Change, compare_outlines
from rulebook.content import ChangeMark
from rulebook.library import shelf_of
from rulebook.models import Edition, RuleVersion
from rulebook.models.rules import CONTENT_FIELDS, content_from
from rulebook.outline import Entry, Outline

COLUMNS = ("pk", "rule_id", "rule__key", "edition_id", "parent_id", "position", "role_ids", "supplements_id", "notes")


def outline_of(edition: Edition) -> Outline:
    """Shared between callers and requests: read it, never change it."""
    return _outline(edition.pk, current_stamp(edition))


def changes_in(edition: Edition) -> list[Change]:
    """What it changes in the edition before it, and the "Change per" notes imported with it, in reading order."""
    return _changes(edition.pk, current_stamp(edition))


def current_stamp(edition: Edition) -> str:
    if edition.is_published:
        return edition.stamp
    return Edition.objects.values_list("stamp", flat=True).get(pk=edition.pk)


def layers_of(edition: Edition) -> Q:
    """Selects the versions that `edition` is built from."""
    below = Q(edition__sequence__lte=edition.sequence) if edition.sequence else Q(edition__sequence__isnull=False)
    return Q(edition__book_id=edition.book_id) & (below | Q(edition=edition))


@lru_cache(maxsize=12)
def _outline(edition_id: int, stamp: str) -> Outline:
    edition = Edition.objects.get(pk=edition_id)
    published = Edition.objects.filter(book_id=edition.book_id, sequence__isnull=False).order_by("sequence")
    below = published.filter(sequence__lt=edition.sequence) if edition.sequence else published
    entries: dict[int, Entry] = {}
    for index, layer in enumerate([*below, edition]):
        for row in RuleVersion.objects.filter(edition=layer).values_list(*COLUMNS, *CONTENT_FIELDS):
            entries[row[1]] = _entry(row, entries.get(row[1]), layer.valid_from if index else None)
    return Outline(entries.values())


def _entry(row: tuple[Any, ...], before: Entry | None, changed_on: date | None) -> Entry:
    version_id, rule_id, key, edition_id, parent_id, position, role_ids, supplements_id, notes = row[: len(COLUMNS)]
    content = content_from(*row[len(COLUMNS) :])
    entry = Entry(rule_id, content, parent_id, position, key, tuple(role_ids), version_id, edition_id, supplements_id)
    marks = {mark.date: mark for mark in before.changes} if before else {}
    if changed_on and not (before and (before.content, before.parent_id, before.position) == (content, *row[4:6])):
        marks.setdefault(changed_on, ChangeMark(changed_on))
    for note in notes:
        day = date.fromisoformat(note["date"])
        marks[day] = ChangeMark(day, note["note"])
    entry.changes = tuple(marks[day] for day in sorted(marks))
    if before:
        renumbered = before.content.number not in ("", content.number)
        entry.former_numbers = (*before.former_numbers, before.content.number) if renumbered else before.former_numbers
    return entry


@lru_cache(maxsize=12)
def _changes(edition_id: int, stamp: str) -> list[Change]:
    edition = Edition.objects.select_related("book").get(pk=edition_id)
    outline, previous = _outline(edition_id, stamp), shelf_of(edition.book).before(edition)
    old = outline_of(previous) if previous else Outline([])
    changes = {change.entry.rule_id: change for change in compare_outlines(old, outline)} if previous else {}
    for entry in outline:
        if entry.edition_id != edition_id or not entry.changes:
            continue
        before = old.by_id.get(entry.rule_id)
        notes = tuple(
            mark
            for mark in entry.changes
            if (mark.note or (not previous and mark.date == edition.valid_from))
            and not (before and mark in before.changes)
        )
        if notes:
            noted = Change("deleted" if entry.content.deleted else "changed", entry, entry)
            changes[entry.rule_id] = replace(changes.get(entry.rule_id, noted), notes=notes)
    return sorted(changes.values(), key=lambda change: change.entry.index)
