"""Lays what a file changed in its own edition over what the book says now. Nothing is read or written here."""

from collections import Counter, defaultdict
from dataclasses import fields, replace
from typing import Any

from fractional_indexing import generate_key_between
from rapidfuzz import fuzz

from rulebook.content import Content, fold
from rulebook.editing.versions import Edit
from rulebook.importing.matching import ALIKE
from rulebook.importing.planning import Clash, Plan
from rulebook.languages.saying import say
from rulebook.outline import Entry, Outline

PARTS = tuple(part.name for part in fields(Content))


def rebased(plan: Plan, now: Outline) -> Plan:
    """`plan` was made against the edition that the file was exported from."""
    same = _added_on_both_sides(plan, now)
    merged = replace(plan, old=now, ids={rule: same.get(i, i) for rule, i in plan.ids.items()}, edits=[], clashes=[])
    for edit in plan.edits:
        parent_id = same.get(edit.parent_id or 0, edit.parent_id)
        edit = replace(edit, rule_id=same.get(edit.rule_id, edit.rule_id), parent_id=parent_id)
        before, theirs = plan.old.by_id.get(edit.rule_id), now.by_id.get(edit.rule_id)
        if theirs is None:
            merged.edits += [] if before and edit.content.deleted else [edit]
            continue
        known = {(mark.date, note) for mark in theirs.changes for note in ("", mark.note)}
        edit = replace(edit, notes=tuple(mark for mark in edit.notes if (mark.date, mark.note) not in known))
        edit, clashing = _merged(before, theirs, edit)
        if edit.notes or _parts(edit) != _parts(theirs):
            merged.edits.append(edit)
        if clashing:
            merged.clashes.append(Clash(edit, clashing))
    _make_room(merged)
    deleted = {edit.rule_id for edit in merged.edits if edit.content.deleted}
    merged.missing = [now.by_id[entry.rule_id] for entry in plan.missing if entry.rule_id in deleted]
    merged.misfits = _misfits(merged, plan.outline)
    return merged


def _parts(rule: Entry | Edit) -> dict[str, Any]:
    return {name: getattr(rule.content, name) for name in PARTS} | {"place": (rule.parent_id, rule.position)}


def _merged(before: Entry | None, theirs: Entry, edit: Edit) -> tuple[Edit, tuple[str, ...]]:
    """Each part as the side that changed it has it, and the parts that both changed, which are as in the file."""
    other, ours = _parts(theirs), _parts(edit)
    if before is None:
        clashing = tuple(name for name in PARTS if ours[name] != other[name])
        return replace(edit, parent_id=theirs.parent_id, position=theirs.position), clashing
    base = _parts(before)
    here, there = ([name for name in base if side[name] != base[name]] for side in (ours, other))
    if ours["deleted"] != other["deleted"] and set(here) - {"place"} and set(there) - {"place"}:
        return edit, ("deleted",)  # whatever else one side did to it, the other took the whole rule away
    parts = other | {name: ours[name] for name in here}
    parent_id, position = parts.pop("place")
    clashing = tuple(name for name in here if name in there and ours[name] != other[name])
    return Edit(edit.rule_id, Content(**parts), parent_id, position, edit.notes), clashing


def _added_on_both_sides(plan: Plan, now: Outline) -> dict[int, int]:
    """So that importing a file a second time does not add its new rules again."""
    later: dict[str, list[Entry]] = defaultdict(list)
    for entry in now:
        if entry.rule_id not in plan.old.by_id:
            later[fold(entry.content.number)].append(entry)
    same: dict[int, int] = {}
    for rule, rule_id in plan.ids.items():
        rivals, content = later[fold(rule.content.number)] if rule_id < 0 else [], rule.content
        above = plan.ids[rule.parent] if rule.parent else 0
        for entry in rivals:
            is_beside = content.number or (entry.parent_id or 0) == same.get(above, above)
            likeness = fuzz.ratio(f"{content.title} {content.text}", f"{entry.content.title} {entry.content.text}")
            if is_beside and (likeness >= ALIKE or (content.number and entry.content.deleted)):
                same[rule_id] = entry.rule_id
                rivals.remove(entry)
                break
    return same


def _make_room(plan: Plan) -> None:
    """Two sides that put a rule in the same gap gave it the same position. The file's goes after."""
    edited = {edit.rule_id for edit in plan.edits}
    staying = {(entry.parent_id, entry.position) for entry in plan.old if entry.rule_id not in edited}
    taken: dict[int | None, list[str]] = defaultdict(list)
    for parent_id, position in (*staying, *((edit.parent_id, edit.position) for edit in plan.edits)):
        taken[parent_id].append(position)
    for at, edit in enumerate(plan.edits):
        entry = plan.old.by_id.get(edit.rule_id)
        if (edit.parent_id, edit.position) in staying and not (
            entry and _parts(entry)["place"] == _parts(edit)["place"]
        ):
            above = min((position for position in taken[edit.parent_id] if position > edit.position), default=None)
            plan.edits[at] = replace(edit, position=generate_key_between(edit.position, above))


def _misfits(merged: Plan, in_file: Outline) -> list[str]:
    """Faults that neither side has by itself."""
    both, sides = merged.outline, (merged.old, in_file)
    repeated = _repeated(both) - _repeated(merged.old) - _repeated(in_file)
    numbers = dict.fromkeys(entry.content.number for entry in both if fold(entry.content.number) in repeated)
    known = {entry.rule_id for side in sides for entry in side if _is_adrift(side, entry)}
    adrift = [entry.content.name for entry in both if _is_adrift(both, entry) and entry.rule_id not in known]
    return [
        *(say("Two different rules would have the number %(number)s.", number=number) for number in numbers),
        *(say("%(name)s would stand under a rule that the other side deleted or moved.", name=name) for name in adrift),
    ]


def _repeated(outline: Outline) -> set[str]:
    counts = Counter(fold(entry.content.number) for entry in outline if not entry.content.deleted)
    return {number for number, count in counts.items() if number and count > 1}


def _is_adrift(outline: Outline, entry: Entry) -> bool:
    parent = outline.parent(entry)
    return not entry.content.deleted and (parent.content.deleted if parent else entry.parent_id is not None)
