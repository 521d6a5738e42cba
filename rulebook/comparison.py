"""Which rules differ between two editions, and how."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from rulebook.content import ChangeMark, Content
from rulebook.languages.retelling import in_english
from rulebook.languages.saying import later, say
from rulebook.outline import Entry, Outline

ChangeType = Literal["added", "changed", "deleted", "moved", "renumbered"]
PLACES = {  # by whether a rule stands before it, and one above it
    (True, True): later("after %(rule)s, under %(parent)s"),
    (True, False): later("after %(rule)s"),
    (False, True): later("first, under %(parent)s"),
    # Translators: where a rule stands among its siblings.
    (False, False): later("first"),
}


@dataclass(frozen=True, slots=True)
class Detail:
    """A change outside the text. `what` is number, title, roles, kind, symbol, local or place."""

    what: str
    old: str
    new: str


@dataclass(frozen=True, slots=True)
class Change:
    type: ChangeType
    old: Entry | None
    new: Entry | None
    details: tuple[Detail, ...] = ()
    notes: tuple[ChangeMark, ...] = ()  # the publisher's own boxes. Where only they tell of it, `old` is `new`.

    @property
    def entry(self) -> Entry:
        entry = self.new or self.old
        assert entry
        return entry

    @property
    def old_text(self) -> str:
        return self.old.content.text if self.old else ""

    @property
    def new_text(self) -> str:
        return self.new.content.text if self.new else ""

    def touches(self, role_ids: Collection[int]) -> bool:
        """A rule that has left these roles touches them too."""
        return any(entry.is_for(role_ids) for entry in (self.old, self.new) if entry)


def compare_outlines(old: Outline, new: Outline) -> list[Change]:
    """In the new edition's reading order. Rules that only the old one has come last."""
    reordered = reordered_rules(old, new)
    changes = []
    for entry in new:
        before = old.by_id.get(entry.rule_id)
        if before is None or before.content.deleted:
            if not entry.content.deleted:
                changes.append(Change("added", before, entry))
        elif entry.content.deleted:
            changes.append(Change("deleted", before, entry))
        else:
            moved = before.parent_id != entry.parent_id or entry.rule_id in reordered
            if moved or before.content != entry.content:
                place = (Detail("place", place_of(old, before), place_of(new, entry)),) if moved else ()
                details = content_details(before.content, entry.content) + place
                changes.append(Change(_type_of(before, entry, details), before, entry, details))
    gone = (entry for entry in old if entry.rule_id not in new.by_id and not entry.content.deleted)
    return [*changes, *(Change("deleted", entry, None) for entry in gone)]


def content_details(old: Content, new: Content) -> tuple[Detail, ...]:
    before, after = _described(old), _described(new)
    return tuple(Detail(what, before[what], after[what]) for what in before if before[what] != after[what])


def place_of(outline: Outline, entry: Entry) -> str:
    parent = outline.parent(entry)
    above = outline.entries[entry.index - 1] if entry.index else None
    while above and above.depth > entry.depth:
        above = outline.parent(above)
    names = {"parent": parent.content.name} if parent else {}
    if above and above is not parent:
        names["rule"] = above.content.name
    return in_english(say(PLACES["rule" in names, bool(parent)], **names))


def _described(content: Content) -> dict[str, str]:
    local = content.local
    return {
        "number": content.number,
        "title": content.title,
        "roles": ", ".join(content.roles),
        "kind": content.kind,
        "symbol": content.symbol,
        "local": f"{local.book} {local.number}; {', '.join(local.areas)}; {local.starts_on} – {local.ends_on or '…'}"
        if local
        else "",
    }


def _type_of(old: Entry, new: Entry, details: tuple[Detail, ...]) -> ChangeType:
    parts = {detail.what for detail in details}
    if old.content.text != new.content.text or parts - {"number", "place"}:
        return "changed"
    return "renumbered" if "number" in parts else "moved"


def reordered_rules(old: Outline, new: Outline) -> set[int]:
    """Rules that were given a new position, and so have other siblings before them than they had."""
    stayed = [(old.by_id[e.rule_id], e) for e in new if e.rule_id in old.by_id]
    parents = {e.parent_id for before, e in stayed if before.position != e.position}
    families: dict[int | None, list[tuple[Entry, Entry]]] = {parent: [] for parent in parents}
    for before, entry in stayed:
        if entry.parent_id in families and before.parent_id == entry.parent_id:
            families[entry.parent_id].append((before, entry))
    reordered = set()
    for family in families.values():
        old_ranks = {index: rank for rank, index in enumerate(sorted(before.index for before, _ in family))}
        highest = -1
        for rank, (before, entry) in enumerate(family):
            highest = max(highest, old_ranks[before.index])
            if before.position != entry.position and not highest == old_ranks[before.index] == rank:
                reordered.add(entry.rule_id)
    return reordered
