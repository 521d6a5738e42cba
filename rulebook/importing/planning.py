"""What a manuscript would change in a book. Nothing is written here."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from rulebook import limits
from rulebook.comparison import Change, compare_outlines
from rulebook.content import EVERYONE, Content, fold
from rulebook.editing.versions import Edit
from rulebook.importing.blocks import Remark
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.matching import match_rules
from rulebook.importing.positions import positions_for
from rulebook.importing.redividing import redivisions
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say, say_many
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused

MUCH = 0.25  # of a book's rules
MANY = 200


@dataclass(frozen=True)
class Clash:
    """The file and the book have both changed a rule since the file was exported."""

    edit: Edit
    parts: tuple[str, ...]
    base: dict[str, Any] | None = None  # the state that the file started from; none if the draft's own version stays


@dataclass
class Plan:
    """A rule that is new to the book has a negative id until it is saved."""

    old: Outline
    ids: dict[Found, int] = field(default_factory=dict)
    edits: list[Edit] = field(default_factory=list)
    missing: list[Entry] = field(default_factory=list)  # deleted because the file does not have them
    remarks: list[Remark] = field(default_factory=list)
    summary: str = ""  # of the new edition
    valid_from: date | None = None
    clashes: list[Clash] = field(default_factory=list)
    misfits: list[str] = field(default_factory=list)  # faults that only the two sides' changes together make

    @cached_property
    def outline(self) -> Outline:
        entries = {entry.rule_id: replace(entry) for entry in self.old}
        for edit in self.edits:
            entries[edit.rule_id] = Entry(edit.rule_id, edit.content, edit.parent_id, edit.position)
        return Outline(entries.values())

    @cached_property
    def changes(self) -> list[Change]:
        return compare_outlines(self.old, self.outline)

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(change.type for change in self.changes))

    @property
    def live_count(self) -> int:
        return sum(not entry.content.deleted for entry in self.old)

    @property
    def deletes_much(self) -> bool:
        count = len(self.missing)
        return count >= MANY or (count >= 3 and count > MUCH * self.live_count) or 0 < count == self.live_count


def plan_import(manuscript: Manuscript, old: Outline, code: str, spellings: Mapping[str, str]) -> Plan:
    """`spellings` has, by its folded name, the name under which each role is to be printed."""
    plan = Plan(old, summary=manuscript.summary, valid_from=manuscript.valid_from)
    matches = match_rules(manuscript.rules, old, trust_keys=fold(manuscript.exported_from) == fold(code))
    count = len(manuscript.rules)
    plan.ids = {
        rule: matches[rule].rule_id if rule in matches else i - count for i, rule in enumerate(manuscript.rules)
    }
    families: dict[int | None, list[Found]] = defaultdict(list)
    for rule, before in zip(manuscript.rules, [None, *manuscript.rules], strict=False):
        entry = matches.get(rule)
        parent_id = plan.ids[rule.parent] if rule.parent else None
        if (
            entry
            and "parent" in manuscript.unstated
            and (not rule.parent or entry.content.number == rule.content.number)
        ):
            parent_id = entry.parent_id
        elif "parent" in manuscript.unstated and not rule.parent and before in matches and not rule.content.title:
            parent_id = matches[before].parent_id
        families[parent_id].append(rule)
    for parent_id, family in families.items():
        siblings = old.children(old.by_id.get(parent_id or 0)) if parent_id is None or parent_id in old.by_id else []
        entries = [matches.get(rule) for rule in family]
        positions = positions_for([e if e and e.parent_id == parent_id else None for e in entries], siblings)
        for rule, entry, position in zip(family, entries, positions, strict=True):
            content = _content(rule, entry, manuscript, spellings)
            _add_edit(plan, rule, entry, Edit(plan.ids[rule], content, parent_id, position))
    _delete_missing(plan, manuscript)
    if old.entries and manuscript.source:
        edited = {edit.rule_id: edit.content for edit in plan.edits}
        plan.remarks += redivisions({e.rule_id: e.content for e in old if e.rule_id in edited}, edited)
    if old.entries and (deep := next((entry for entry in plan.outline if entry.depth >= limits.DEPTH), None)):
        raise Refused(
            say("%(name)s would be nested more than %(limit)s deep.", name=deep.content.name, limit=limits.DEPTH)
        )
    return plan


def _content(rule: Found, entry: Entry | None, manuscript: Manuscript, spellings: Mapping[str, str]) -> Content:
    content = rule.content
    if content.roles:
        names = (spellings.get(fold(name), name) for name in content.roles)
        content = replace(
            content, roles=tuple(dict.fromkeys(n.capitalize() if fold(n) in EVERYONE else n for n in names))
        )
    if entry is None:
        return content
    old = entry.content
    if content.deleted and not (content.title or content.roles):  # a bare "Deleted"
        return replace(old, number=content.number, text="", deleted=True)
    kept = {
        name: getattr(old, name) for name in manuscript.unstated - {"parent"} if name != "local" or not content.local
    }
    if "symbol" in kept and content.symbol:
        del kept["symbol"]
    if list(map(fold, old.roles)) == list(map(fold, content.roles)):
        kept["roles"] = old.roles
    return replace(content, **kept)


def _add_edit(plan: Plan, rule: Found, entry: Entry | None, edit: Edit) -> None:
    known = {mark.date: mark.note for mark in entry.changes} if entry else {}
    notes = tuple(mark for mark in rule.changes if mark.date not in known or mark.note not in ("", known[mark.date]))
    if (
        notes
        or not entry
        or (entry.content, entry.parent_id, entry.position) != (edit.content, edit.parent_id, edit.position)
    ):
        plan.edits.append(replace(edit, notes=notes) if notes else edit)
    if entry and entry.content.deleted and not edit.content.deleted:
        message = say(
            "%(name)s was deleted from the book, and this brings it back. Check that it is the same rule.",
            name=edit.content.name,
        )
        plan.remarks.append(Remark("warning", rule.place, message, edit.content.text[:200]))


def _delete_missing(plan: Plan, manuscript: Manuscript) -> None:
    present = set(plan.ids.values())
    missing = [entry for entry in plan.old if entry.rule_id not in present and not entry.content.deleted]
    if manuscript.extract:
        if missing:
            # Translators: "part" is a phrase such as "an excerpt" or "the rules for Driver".
            message = say_many(
                "It holds only %(part)s, so the book's %(count)s other rule stays as it is.",
                "It holds only %(part)s, so the book's %(count)s other rules stay as they are.",
                len(missing),
                count=grouped(len(missing)),
                part=manuscript.extract,
            )
            plan.remarks.append(Remark("info", "the file", message))
        return
    # A publisher's document knows nothing of the local instructions that were added here.
    staying = [entry for entry in missing if entry.content.local and "local" in manuscript.unstated]
    staying += [plan.old.by_id[i] for i in present if i > 0] if "parent" in manuscript.unstated else []
    spared = {above for entry in staying for above in (entry, *plan.old.ancestors(entry))}
    plan.missing = [entry for entry in missing if entry not in spared]
    plan.edits += [
        Edit(entry.rule_id, replace(entry.content, text="", deleted=True), entry.parent_id, entry.position)
        for entry in plan.missing
    ]
