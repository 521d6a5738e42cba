"""Changes how deep rules stand, and never the order in which they are read."""

from collections.abc import Sequence
from itertools import groupby
from typing import Literal

from django.db import transaction
from fractional_indexing import generate_n_keys_between

from rulebook import limits
from rulebook.access import Actor
from rulebook.editing.places import ONE_RULE
from rulebook.editing.selection import Seen, open_rules
from rulebook.editing.versions import Edit, write_versions
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused


@transaction.atomic
def nest_rules(draft: Edition, seen: Seen, direction: Literal["in", "out"], *, by: Actor, reason: str = "") -> int:
    """One level, each with all under it. A rule that goes out takes its later siblings under it, as they follow it.

    Returns how many rules were written.
    """
    outline, chosen = open_rules(draft, seen, by)
    depths: dict[Entry, int] = {}
    for entry in chosen:
        if entry in depths:
            continue
        if direction == "out" and not entry.depth:
            raise Refused(say("%(rule)s stands at the top level already.", rule=entry.content.name))
        if direction == "in" and outline.children(outline.parent(entry))[0] is entry:
            raise Refused(
                say(
                    "No rule comes before %(rule)s on its level, so it has none to stand under.",
                    rule=entry.content.name,
                )
            )
        depths |= {each: each.depth + (1 if direction == "in" else -1) for each in outline.subtree(entry)}
    return write_versions(draft, at_depths(outline, depths), by=by, reason=reason or "Re-nested.")


def at_depths(outline: Outline, depths: dict[Entry, int], without: Entry | None = None) -> list[Edit]:
    """The moves that give rules these depths. Each hangs under the nearest shallower rule before it."""
    families: dict[Entry | None, list[Entry]] = {}
    above: list[tuple[Entry, int]] = []
    for entry in outline:
        if entry is without:
            continue
        depth = depths.get(entry, entry.depth)
        while above and above[-1][1] >= depth:
            above.pop()
        if len(above) >= limits.DEPTH:
            raise Refused(
                say("That would nest %(rule)s more than %(limit)s deep.", rule=entry.content.name, limit=limits.DEPTH)
            )
        families.setdefault(above[-1][0] if above else None, []).append(entry)
        above.append((entry, depth))
    return [edit for parent, family in families.items() for edit in _moves(outline, parent, family)]


def _moves(outline: Outline, parent: Entry | None, family: Sequence[Entry]) -> list[Edit]:
    """Those that are new to the family get positions between those that stay."""
    edits, low, done = [], None, 0
    for stays, run in groupby(family, key=lambda entry: outline.parent(entry) is parent):
        entries = list(run)
        done += len(entries)
        if stays:
            low = entries[-1].position
            continue
        _check_parent(parent, entries)
        high = next((entry.position for entry in family[done:] if _bounds(outline, entry, parent, low)), None)
        for entry, position in zip(entries, generate_n_keys_between(low, high, len(entries)), strict=True):
            edits.append(Edit(entry.rule_id, entry.content, parent.rule_id if parent else None, position))
    return edits


def _bounds(outline: Outline, entry: Entry, parent: Entry | None, low: str | None) -> bool:
    return outline.parent(entry) is parent and entry.position > (low or "")


def _check_parent(parent: Entry | None, entries: Sequence[Entry]) -> None:
    live = next((entry for entry in entries if not entry.content.deleted), None)
    if parent and live and parent.content.deleted:
        raise Refused(
            say(
                "%(rule)s would stand under %(parent)s, which is deleted.",
                rule=live.content.name,
                parent=parent.content.name,
            )
        )
    if parent and live and parent.content.local:
        raise Refused(say("Nothing can stand under %(rule)s.", rule=parent.content.name) + " " + say(ONE_RULE))
