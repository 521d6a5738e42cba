"""An outline in the course of being amended."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby
from typing import Any

from fractional_indexing import generate_n_keys_between

from rulebook import limits
from rulebook.content import Content
from rulebook.notices.paragraphs import BREAK, paragraphs_of
from rulebook.notices.targets import Unclear
from rulebook.outline import Entry, Outline


class Revision:
    """Paragraphs keep their first numbers until the end, as every instruction counts in the text before the act."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self._contents: dict[int, Content] = {}
        self._parents: dict[int, int | None] = {}  # of the rules that were put somewhere
        self._families: dict[int | None, list[int]] = {}
        self._replaced: dict[int, dict[int | None, str]] = defaultdict(dict)  # by paragraph; None is all of them
        self._inserted: dict[int, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))  # before a paragraph
        self._created = 0

    def content(self, rule_id: int) -> Content:
        return self._contents.get(rule_id) or self.outline.by_id[rule_id].content

    def parent(self, rule_id: int) -> int | None:
        if rule_id in self._parents:
            return self._parents[rule_id]
        parent = self.outline.parent(self.outline.by_id[rule_id])
        return parent.rule_id if parent else None

    def change(self, rule_id: int, **fields: Any) -> None:
        self._contents[rule_id] = replace(self.content(rule_id), **fields).tidied()

    def create(self, content: Content, parent_id: int | None, after: int | None) -> Entry:
        """A new rule has a negative id."""
        entry = Entry(self._created - 1, content.tidied())
        self.put(entry.rule_id, parent_id, after)
        self._created, self._contents[entry.rule_id] = entry.rule_id, entry.content
        return entry

    def put(self, rule_id: int, parent_id: int | None, after: int | None) -> None:
        above: list[int] = []
        while (up := self.parent(above[-1]) if above else parent_id) is not None:
            above.append(up)
        if rule_id in (after, *above):
            raise Unclear("it would put a rule beside or under itself")
        if len(above) >= limits.DEPTH:
            raise Unclear(f"it would nest rules more than {limits.DEPTH} deep")
        if rule_id in self._parents or rule_id in self.outline.by_id:
            self.family(self.parent(rule_id)).remove(rule_id)
        family = self.family(parent_id)
        family.insert(0 if after is None else family.index(after) + 1, rule_id)
        self._parents[rule_id] = parent_id

    def family(self, parent_id: int | None) -> list[int]:
        if parent_id not in self._families:
            parent = self.outline.by_id.get(parent_id or 0)
            children = self.outline.children(parent) if parent or parent_id is None else []
            self._families[parent_id] = [child.rule_id for child in children]
        return self._families[parent_id]

    def replace_text(self, rule_id: int, paragraph: int | None, wording: str) -> None:
        replaced = self._replaced[rule_id]
        if None in replaced or paragraph in replaced or (paragraph is None and (replaced or self._inserted[rule_id])):
            raise Unclear("an earlier instruction amends the same text")
        replaced[paragraph] = wording

    def insert_text(self, rule_id: int, before: int, wording: str) -> None:
        if None in self._replaced[rule_id]:
            raise Unclear("an earlier instruction replaces the whole text")
        self._inserted[rule_id][before].append(wording)

    def entries(self) -> list[Entry]:
        """The rules that were touched, as they now stand."""
        positions = {rule_id: key for family in self._families.values() for rule_id, key in self._positions(family)}
        entries = []
        for rule_id in dict.fromkeys([*self._contents, *self._parents, *self._replaced]):
            content = replace(self.content(rule_id), text=self._text(rule_id)).tidied()
            was = self.outline.by_id.get(rule_id) or Entry(rule_id, content)
            parent_id, position = self._parents.get(rule_id, was.parent_id), positions.get(rule_id, was.position)
            entries.append(Entry(rule_id, content, parent_id, position, was.key))
        return entries

    def _text(self, rule_id: int) -> str:
        replaced, inserted = self._replaced.get(rule_id, {}), self._inserted[rule_id]
        if None in replaced:
            return replaced[None]
        parts = []
        for at, paragraph in enumerate([*paragraphs_of(self.content(rule_id).text), ""]):
            parts += [*inserted[at], replaced.get(at, paragraph)]
        return BREAK.join(filter(None, parts))

    def _positions(self, family: list[int]) -> list[tuple[int, str]]:
        runs = [(was_put, list(run)) for was_put, run in groupby(family, self._parents.__contains__)]
        positions: list[tuple[int, str]] = []
        for at, (was_put, run) in enumerate(runs):
            if was_put:
                low = self.outline.by_id[runs[at - 1][1][-1]].position if at else None
                later = (self.outline.by_id[i].position for put, ids in runs[at:] if not put for i in ids)
                high = next((position for position in later if position != low), None)
                positions += zip(run, generate_n_keys_between(low, high, len(run)), strict=True)
        return positions
