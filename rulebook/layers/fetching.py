"""Fetches the versions that an edition is built from, and no more of the superseded ones than their dates need."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.db import connection

from rulebook.digests import digest_of

JSON_COLUMNS = ("roles", "local", "role_ids", "notes")
SAID = slice(0, 10)  # the columns of a Row that a reader would see change
GLIMPSE = "id, rule_id, edition_id, number, text, CAST(notes AS TEXT) <> '[]'"
AMONG = {"sqlite": "IN (SELECT value FROM json_each(%s))", "postgresql": "= ANY(%s)"}


class Row(NamedTuple):
    """A version. Its JSON comes as text, since most of a book's rules have the same."""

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
    reason: str

    def digest(self) -> str:
        """That of the fields in RuleVersion.SEALED."""
        words = [self.number, self.kind, self.title, self.text, parsed(self.roles), self.symbol, self.deleted]
        place = [parsed(self.local), self.parent_id, self.position, parsed(self.role_ids), self.supplements_id]
        return digest_of([self.rule_id, self.edition_id, *words, *place, parsed(self.notes), self.reason])


@dataclass
class Layers:
    """Both are by edition."""

    pairs: dict[int, list[tuple[int, int]]] = field(default_factory=dict)  # every version's id, and its rule's
    rows: dict[int, list[Row]] = field(default_factory=lambda: defaultdict(list))


def whole_layers(edition_ids: Sequence[int]) -> Layers:
    layers = Layers()
    for row in _rows("edition_id", edition_ids):
        layers.rows[row.edition_id].append(row)
    layers.pairs = {pk: [(row.id, row.rule_id) for row in layers.rows[pk]] for pk in edition_ids}
    return layers


def telling_layers(edition_ids: Sequence[int]) -> Layers:
    """Takes the editions oldest first. A superseded version is left out of `rows` if all it tells is a date of change:
    it has no notes, and has the number but not the text of the versions on either side of it.
    """
    if len(edition_ids) == 1:
        return whole_layers(edition_ids)
    layers, wanted = Layers({pk: [] for pk in edition_ids}), set[int]()
    glimpses: dict[int, list[tuple[Any, ...]]] = {pk: [] for pk in edition_ids}
    for edition_id, run in groupby(_select(GLIMPSE, "edition_id", edition_ids), itemgetter(2)):
        glimpses[edition_id] += run
    last: dict[int, tuple[Any, ...]] = {}
    for edition_id, own in glimpses.items():
        layers.pairs[edition_id] = list(map(itemgetter(0, 1), own))
        for glimpse in own:
            before, last[glimpse[1]] = last.get(glimpse[1]), glimpse
            if before and (before[4] == glimpse[4] or before[3] != glimpse[3]):  # its text, its number
                wanted.update((before[0], glimpse[0]))
            elif glimpse[5]:  # it has notes
                wanted.add(glimpse[0])
    wanted.update(glimpse[0] for glimpse in last.values())
    for row in _rows("id", sorted(wanted)):
        layers.rows[row.edition_id].append(row)
    return layers


@lru_cache(maxsize=1024)
def parsed(text: str | None) -> Any:
    """Callers only read the result."""
    return json.loads(text) if text else None


def _rows(column: str, ids: Sequence[int]) -> Iterable[Row]:
    columns = ", ".join(f'CAST("{name}" AS TEXT)' if name in JSON_COLUMNS else f'"{name}"' for name in Row._fields)
    return map(Row._make, _select(columns, column, ids))


def _select(columns: str, column: str, ids: Sequence[int]) -> list[tuple[Any, ...]]:
    listed = json.dumps(ids) if connection.vendor == "sqlite" else list(ids)
    query = f"SELECT {columns} FROM rulebook_ruleversion WHERE {column} {AMONG[connection.vendor]}"
    with connection.cursor() as cursor:
        cursor.execute(query, [listed])
        return list(cursor.fetchall())
