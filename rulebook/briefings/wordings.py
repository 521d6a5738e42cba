"""What there is to be briefed on: what each rule says, and the order of each procedure's steps. Free of Django."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

from rulebook.content import Content, Local
from rulebook.digests import digest_of
from rulebook.outline import Entry, Outline

GIST_WORDS = 12


class Step(NamedTuple):
    rule_id: int
    number: str
    roles: str
    gist: str


@dataclass(frozen=True)
class Wording:
    """All that a briefing shows of one subject. Its subject is a rule's id, or minus that for the steps under it."""

    subject: int
    content: Content  # for an order of steps, the procedure's number and title
    role_ids: tuple[int, ...] = ()  # empty: for everyone
    parent_id: int | None = None
    heading: str = ""  # the name of the parent
    steps: tuple[Step, ...] = ()
    note: str = ""  # the publisher's own "Change per" note
    edition_id: int = field(default=0, compare=False)  # which wrote it; not kept

    @property
    def is_order(self) -> bool:
        return self.subject < 0

    @cached_property
    def is_void(self) -> bool:
        """It binds nobody: the stub of a deleted rule, or the order of a single step."""
        return self.content.deleted or (self.is_order and len(self.steps) < 2)

    @cached_property
    def says(self) -> str:
        """The same for two wordings unless a reader must be told of the difference."""
        if self.content.deleted:
            return ""
        if self.is_order:
            return digest_of([step.rule_id for step in self.steps])
        return digest_of([self._content(), self.parent_id])

    @cached_property
    def data(self) -> str:
        """As it is stored. Records hold it, so fields may only be added, at the end."""
        facts = [self.subject, self._content(), self.role_ids, self.parent_id, self.heading, self.steps, self.note]
        return json.dumps(facts, ensure_ascii=False, separators=(",", ":"), sort_keys=True)

    @cached_property
    def digest(self) -> str:
        return digest_of(self.data)

    @classmethod
    def from_data(cls, data: str) -> Self:
        subject, said, role_ids, parent_id, heading, steps, note = json.loads(data)
        number, kind, title, text, roles, symbol, deleted, local = said
        content = Content(number, kind, title, text, tuple(roles), symbol, deleted, local and Local.from_json(local))
        return cls(subject, content, tuple(role_ids), parent_id, heading, tuple(Step(*step) for step in steps), note)

    def _content(self) -> list[object]:
        c = self.content
        return [c.number, c.kind, c.title, c.text, c.roles, c.symbol, c.deleted, c.local and c.local.as_json()]


@lru_cache(maxsize=12)
def wordings_in(outline: Outline) -> dict[int, Wording]:
    """By subject, in reading order. Shared between callers: read it, never change it."""
    steps, wordings = _steps_in(outline), {}
    for entry in outline:
        wordings[entry.rule_id] = _rule(outline, entry)
        if entry.rule_id in steps:
            wordings[-entry.rule_id] = _order(entry, steps[entry.rule_id])
    return wordings


def _rule(outline: Outline, entry: Entry) -> Wording:
    parent, note = outline.parent(entry), entry.changes[-1].note if entry.changes else ""
    heading = (parent.content.title or parent.content.number) if parent else ""
    return Wording(entry.rule_id, entry.content, entry.role_ids, entry.parent_id, heading, (), note, entry.edition_id)


def _order(procedure: Entry, steps: list[Entry]) -> Wording:
    """It binds all who have a step in it."""
    live = [step for step in steps if not step.content.deleted]
    role_ids = sorted({role for step in live for role in step.role_ids}) if all(s.role_ids for s in live) else []
    own = procedure.content
    return Wording(
        -procedure.rule_id,
        Content(own.number, "procedure", own.title, deleted=not live),
        tuple(role_ids),
        steps=tuple(Step(s.rule_id, s.content.number, ", ".join(s.content.roles), _gist(s.content)) for s in live),
    )


def _steps_in(outline: Outline) -> dict[int, list[Entry]]:
    """By the id of their procedure; steps that stand in none, by that of their parent."""
    steps: dict[int, list[Entry]] = defaultdict(list)
    for entry in outline:
        if entry.content.kind == "step" and not entry.content.local and (above := outline.ancestors(entry)):
            procedure = next((one for one in reversed(above) if one.content.kind == "procedure"), above[-1])
            steps[procedure.rule_id].append(entry)
    return dict(steps)


def _gist(content: Content) -> str:
    words = (content.title or content.text).split()
    return " ".join(words[:GIST_WORDS]) + (" …" if words[GIST_WORDS:] else "")
