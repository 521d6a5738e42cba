"""What an edition says: its own versions laid over those of the editions before it."""

import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import lru_cache

from django.db import connection
from django.db.models import Q

from rulebook.comparison import Change, compare_outlines
from rulebook.integrity.alarms import alarms_on, examine
from rulebook.integrity.editions import suspects_in
from rulebook.integrity.noticing import Altered, is_between_seals, name_of, notice, noticed
from rulebook.layers.entries import entry_from, lives_in_turn
from rulebook.layers.fetching import telling_layers, whole_layers
from rulebook.library import shelf_of
from rulebook.models import Book, Edition, Rule
from rulebook.outline import Entry, Outline
from rulebook.roles import merged_role_ids

READINGS = 3  # of an edition that changes while it is being read
UNREADABLE = (KeyError, TypeError, ValueError, AttributeError)


def outline_of(edition: Edition) -> Outline:
    """Shared between callers and requests: read it, never change it. Its `mismatches` are those of this moment."""
    key = (edition.pk, current_stamp(edition), not is_between_seals())
    with _one_at_a_time(edition.pk):
        outline = _outline(*key)
    if not all(map(examine, outline.mismatches)):  # it has been put right
        _outline.cache_clear()
        outline = _outline(*key)
    if outline.mismatches:
        notice(edition)
    return outline


def changes_in(edition: Edition) -> list[Change]:
    """What it changes in the edition before it, and the "Change per" notes imported with it, in reading order."""
    if not is_between_seals() and alarms_on(edition):  # both sides are looked at again, and nothing is kept
        return _changes.__wrapped__(edition.pk, current_stamp(edition))
    with _one_at_a_time(-edition.pk):
        return _changes(edition.pk, current_stamp(edition))


def is_altered(edition: Edition) -> bool:
    """As far as is known. For a list of editions: it loads none of a book that has no alarm."""
    return edition.pk in noticed().editions or bool(alarms_on(edition) and outline_of(edition).mismatches)


def refuse_if_altered(*editions: Edition | None) -> None:
    """A file or a copy on a device outlives the warning on a page, so none is made."""
    if names := [name_of(edition) for edition in editions if edition and outline_of(edition).mismatches]:
        raise Altered(names)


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


def _one_at_a_time(key: int) -> AbstractContextManager[object]:
    """After a publication every thread wants the same edition. One that holds a lock in the database never waits."""
    return nullcontext() if connection.in_atomic_block else _lock(key)


@lru_cache(maxsize=256)
def _lock(key: int) -> AbstractContextManager[object]:
    return threading.RLock()


@lru_cache(maxsize=12)
def _outline(edition_id: int, stamp: str, is_checked: bool = True) -> Outline:
    for left in reversed(range(READINGS)):
        edition = Edition.objects.select_related("book").get(pk=edition_id)
        published = Edition.objects.filter(book_id=edition.book_id, sequence__isnull=False).order_by("sequence")
        below = published.filter(sequence__lt=edition.sequence) if edition.sequence else published
        if edition.is_urgent and not edition.sequence:
            below = below.filter(valid_from__lte=edition.valid_from)
        days = [*below.values_list("pk", "valid_from"), (edition.pk, edition.valid_from)]
        layers, merged = telling_layers([pk for pk, _ in days]), merged_role_ids()
        keys = dict(Rule.objects.filter(book_id=edition.book_id).values_list("pk", "key"))
        suspects = suspects_in(edition.book, layers) if is_checked else []
        mismatches = tuple(filter(examine, suspects))
        if left and len(mismatches) < len(suspects):  # a writer came between our queries
            continue
        *_, lives = lives_in_turn(days, layers)
        try:
            return Outline((entry_from(life, keys[rule_id], merged) for rule_id, life in lives.items()), mismatches)
        except UNREADABLE:
            if mismatches:
                raise Altered([name_of(edition)]) from None
            if not left:
                raise
    raise AssertionError("The last reading returns or raises.")


def outlines_in_turn(
    published: Sequence[Edition], wanted: Collection[int]
) -> Iterator[tuple[Edition, Outline | None, Outline]]:
    """Each wanted one of a book's editions, with the outline before it and its own, in the same few queries for all.

    The rules have the role ids that they were published with, whichever have been merged since.
    """
    if not wanted:
        return
    editions = published[: max(index for index, edition in enumerate(published) if edition.pk in wanted) + 1]
    book = Book.objects.get(pk=published[0].book_id)
    layers = whole_layers([edition.pk for edition in editions])
    keys = dict(book.rules.values_list("pk", "key"))
    mismatches = () if is_between_seals() else tuple(filter(examine, suspects_in(book, layers)))
    entries: dict[int, Entry] = {}
    outline = None
    for index, lives in enumerate(lives_in_turn([(e.pk, e.valid_from) for e in editions], layers)):
        edition = editions[index]
        for _, rule_id in layers.pairs[edition.pk]:
            entries[rule_id] = entry_from(lives[rule_id], keys[rule_id], {})
        if edition.pk in wanted or published[index + 1].pk in wanted:
            # An outline numbers its own entries.
            before, outline = outline, Outline(map(replace, entries.values()), mismatches)
            if edition.pk in wanted:
                yield edition, before, outline


@lru_cache(maxsize=12)
def _changes(edition_id: int, stamp: str) -> list[Change]:
    edition = Edition.objects.select_related("book").get(pk=edition_id)
    outline, previous = outline_of(edition), shelf_of(edition.book).before(edition)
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
