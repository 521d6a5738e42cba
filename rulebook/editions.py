"""What an edition says: its own versions laid over those of the editions before it."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from rulebook.comparison import Change, compare_outlines
from rulebook.content import ChangeMark
from rulebook.library import shelf_of
from rulebook.models import Edition, Rule, RuleVersion
from rulebook.models.rules import content_from
from rulebook.outline import Entry, Outline
from rulebook.roles import merged_role_ids

JSON_COLUMNS = ("roles", "local", "role_ids", "notes")
SAID = slice(0, 10)  # the columns of a Row that a reader would see change


class Row(NamedTuple):
    number: str
    kind: str
    title: str
    text: str
    roles: str
    symbol: str
    deleted: bool
    local: str | None
    parent_id: int | None
    position: str
    id: int
    rule_id: int
    edition_id: int
    role_ids: str
    supplements_id: int | None
    notes: str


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
    below = Q(edition__sequence__lte=edition.sequence) if edition.sequence else published_below(edition)
    return Q(edition__book_id=edition.book_id) & (below | Q(edition=edition))


def published_below(draft: Edition | None) -> Q:
    """Selects the published versions that a draft lies over: all, or for an urgent one those up to its date."""
    published = Q(edition__sequence__isnull=False)
    return published & Q(edition__valid_from__lte=draft.valid_from) if draft and draft.is_urgent else published


@lru_cache(maxsize=12)
def _outline(edition_id: int, stamp: str) -> Outline:
    edition = Edition.objects.get(pk=edition_id)
    published = Edition.objects.filter(book_id=edition.book_id, sequence__isnull=False).order_by("sequence")
    below = published.filter(sequence__lt=edition.sequence) if edition.sequence else published
    if edition.is_urgent:
        below = below.filter(valid_from__lte=edition.valid_from)
    layers = [*below.values_list("pk", "valid_from"), (edition.pk, edition.valid_from)]
    rows = _rows(RuleVersion.objects.filter(edition_id__in=[pk for pk, _ in layers]))
    lives: dict[int, list[tuple[ChangeMark | None, Row]]] = defaultdict(list)
    for index, (pk, day) in enumerate(layers):
        mark = ChangeMark(day) if index and day else None
        for row in rows[pk]:
            lives[row.rule_id].append((mark, row))
    keys = dict(Rule.objects.filter(book_id=edition.book_id).values_list("pk", "key"))
    merged = merged_role_ids()
    return Outline(_entry(life, keys[rule_id], merged) for rule_id, life in lives.items())


def outlines_in_turn(
    published: Sequence[Edition], wanted: Collection[int]
) -> Iterator[tuple[Edition, Outline | None, Outline]]:
    """Each wanted one of a book's editions, with the outline before it and its own, in two queries for them all.

    The rules have the role ids that they were published with, whichever have been merged since.
    """
    if not wanted:
        return
    last = max(index for index, edition in enumerate(published) if edition.pk in wanted)
    book_id = published[0].book_id
    rows = _rows(RuleVersion.objects.filter(edition__book_id=book_id, edition__sequence__lte=last + 1))
    keys = dict(Rule.objects.filter(book_id=book_id).values_list("pk", "key"))
    lives: dict[int, list[tuple[ChangeMark | None, Row]]] = defaultdict(list)
    entries: dict[int, Entry] = {}
    outline = None
    for index, edition in enumerate(published[: last + 1]):
        mark = ChangeMark(edition.valid_from) if index and edition.valid_from else None
        for row in rows[edition.pk]:
            lives[row.rule_id].append((mark, row))
            entries[row.rule_id] = _entry(lives[row.rule_id], keys[row.rule_id], {})
        if edition.pk in wanted or published[index + 1].pk in wanted:
            before, outline = outline, Outline(map(replace, entries.values()))  # an outline numbers its own entries
            if edition.pk in wanted:
                yield edition, before, outline


def _rows(versions: QuerySet[RuleVersion]) -> dict[int, list[Row]]:
    """By edition."""
    # JSON comes as text, to be parsed only for the versions that stand: most of a hundredth edition's rows do not.
    columns = [Cast(name, TextField()) if name in JSON_COLUMNS else name for name in Row._fields]
    rows: dict[int, list[Row]] = defaultdict(list)
    for row in map(Row._make, versions.values_list(*columns)):
        rows[row.edition_id].append(row)
    return rows


def _entry(life: list[tuple[ChangeMark | None, Row]], key: str, merged: dict[int, int]) -> Entry:
    """`life` has each version of the rule, oldest first, with the mark of the day on which it changed the book."""
    marks: dict[date, ChangeMark] = {}
    numbers, before = [], None
    for mark, row in life:
        if mark and not (before and before[SAID] == row[SAID]):
            marks.setdefault(mark.date, mark)
        for note in _parsed(row.notes):
            noted = date.fromisoformat(note["date"])
            marks[noted] = ChangeMark(noted, note["note"])
        if before and before.number not in ("", row.number):
            numbers.append(before.number)
        before = row
    roles, role_ids, local = _parsed(row.roles), _parsed(row.role_ids), _parsed(row.local)
    return Entry(
        row.rule_id,
        content_from(row.number, row.kind, row.title, row.text, roles, row.symbol, row.deleted, local),
        row.parent_id,
        row.position,
        key,
        tuple([merged.get(role_id, role_id) for role_id in role_ids] if merged else role_ids),
        row.id,
        row.edition_id,
        row.supplements_id,
        tuple([marks[day] for day in sorted(marks)]) if marks else (),
        tuple(numbers),
    )


@lru_cache(maxsize=1024)
def _parsed(text: str | None) -> Any:
    """A book has few different sets of roles. Callers only read the result."""
    return json.loads(text) if text else None


@lru_cache(maxsize=12)
def _changes(edition_id: int, stamp: str) -> list[Change]:
    edition = Edition.objects.select_related("book").get(pk=edition_id)
    outline, previous = _outline(edition_id, stamp), shelf_of(edition.book).before(edition)
    return changes_between(outline_of(previous) if previous else None, outline, edition)


def changes_between(previous: Outline | None, outline: Outline, edition: Edition) -> list[Change]:
    """`outline` is the edition's, and a first edition has no `previous`."""
    is_first, old = previous is None, Outline([]) if previous is None else previous
    changes = {} if is_first else {change.entry.rule_id: change for change in compare_outlines(old, outline)}
    for entry in outline:
        if entry.edition_id != edition.pk or not entry.changes:
            continue
        before = old.by_id.get(entry.rule_id)
        notes = tuple(
            mark
            for mark in entry.changes
            if (mark.note or (is_first and mark.date == edition.valid_from)) and not (before and mark in before.changes)
        )
        if notes:
            noted = Change("deleted" if entry.content.deleted else "changed", entry, entry)
            changes[entry.rule_id] = replace(changes.get(entry.rule_id, noted), notes=notes)
    return sorted(changes.values(), key=lambda change: change.entry.index)
