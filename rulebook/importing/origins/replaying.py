"""Every state that an edition has been in, replayed from the history of its versions."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import groupby
from typing import Any

from rulebook.content import Content
from rulebook.models import Book, RuleVersion
from rulebook.models.rules import CONTENT_FIELDS, STATE_FIELDS, content_from
from rulebook.outline import Entry, Outline

COLUMNS = ("rule_id", "edition_id", *STATE_FIELDS)


@dataclass(frozen=True, eq=False)
class Said:
    """What one rule said, in one edition, at one time."""

    row: Mapping[str, Any]

    @cached_property
    def content(self) -> Content:
        return content_from(*(self.row[name] for name in CONTENT_FIELDS))

    @property
    def state(self) -> dict[str, Any]:
        return {name: self.row[name] for name in STATE_FIELDS}


@dataclass(frozen=True)
class Step:
    """A save in the edition, or the publication of one below it."""

    at: datetime
    is_own: bool
    rules: Mapping[int, Said | None]  # none: the edition no longer touches the rule


@dataclass(frozen=True)
class State:
    """An edition after the first `count` of its steps."""

    edition_id: int
    label: str
    steps: list[Step]
    count: int

    def rules(self) -> dict[int, Said]:
        layers: dict[bool, dict[int, Said | None]] = {False: {}, True: {}}
        for step in self.steps[: self.count]:
            layers[step.is_own] |= step.rules
        return {rule_id: said for layer in layers.values() for rule_id, said in layer.items() if said}


def outline_from(rules: Mapping[int, Said], keys: Mapping[int, str]) -> Outline:
    return Outline(Entry(i, s.content, s.row["parent_id"], s.row["position"], keys[i]) for i, s in rules.items())


def publications(book: Book) -> dict[int, Step]:
    """By the edition's id, lowest first. Each is what it says now, with any urgent amendment carried in."""
    published = book.editions.filter(sequence__isnull=False).order_by("sequence").values_list("pk", "published_at")
    rules: dict[int, dict[int, Said | None]] = {pk: {} for pk, _ in published}
    for row in RuleVersion.objects.filter(edition_id__in=rules).values(*COLUMNS):
        rules[row["edition_id"]][row["rule_id"]] = Said(row)
    return {pk: Step(at, False, rules[pk]) for pk, at in published if at}


def steps_of(edition_id: int, below: list[Step]) -> list[Step]:
    """The rules that one import added are one step: no export can have come between them."""
    history = RuleVersion.history.filter(edition_id=edition_id).order_by("history_id")
    rows = history.values(*COLUMNS, "history_id", "history_date", "history_type", "history_change_reason")
    steps, waiting = [], sorted(below, key=lambda step: step.at)
    for _, together in groupby(rows, _operation):
        saved = list(together)
        while waiting and waiting[0].at <= saved[0]["history_date"]:
            steps.append(waiting.pop(0))
        rules = {row["rule_id"]: None if row["history_type"] == "-" else Said(row) for row in saved}
        steps.append(Step(saved[0]["history_date"], True, rules))
    return [*steps, *waiting]


def totals(steps: list[Step], score: Callable[[int, Said | None], int]) -> Iterator[int]:
    """After each step, by how much the sum of every rule's score differs from that of an empty book."""
    layers: dict[bool, dict[int, Said | None]] = {False: {}, True: {}}
    scores: dict[int, int] = {}
    total = 0
    for step in steps:
        layers[step.is_own] |= step.rules
        for rule_id in step.rules:
            now = score(rule_id, layers[True].get(rule_id) or layers[False].get(rule_id))
            total += now - (scores[rule_id] if rule_id in scores else score(rule_id, None))
            scores[rule_id] = now
        yield total


def _operation(row: Mapping[str, Any]) -> object:
    reason = row["history_change_reason"] or ""
    is_bulk = row["history_type"] == "+" and reason.startswith("Imported from")
    return reason if is_bulk else row["history_id"]
