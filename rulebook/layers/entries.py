"""Makes a rule's entry in an outline from the versions that it has had."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from rulebook.content import ChangeMark
from rulebook.layers.fetching import SAID, Layers, Row, parsed
from rulebook.models.rules import content_from
from rulebook.outline import Entry

# Each version of a rule, oldest first, with the mark of the day on which it changed the book. A version that was not
# fetched is known to differ from those beside it.
Life = list[tuple[ChangeMark | None, Row | None]]


def lives_in_turn(days: Sequence[tuple[int, date | None]], layers: Layers) -> Iterator[dict[int, Life]]:
    """After each of these editions, the lives so far of all rules. It is one dictionary, which grows."""
    lives: dict[int, Life] = defaultdict(list)
    for index, (edition_id, day) in enumerate(days):
        mark = ChangeMark(day) if index and day else None
        passed_over = (mark, None)
        for _, rule_id in layers.pairs[edition_id]:
            lives[rule_id].append(passed_over)
        for row in layers.rows[edition_id]:
            lives[row.rule_id][-1] = (mark, row)
        yield lives


def entry_from(life: Life, key: str, merged: dict[int, int]) -> Entry:
    marks: dict[date, ChangeMark] = {}
    numbers, before = [], None
    for mark, row in life:
        if mark and mark.date not in marks and not (row and before and before[SAID] == row[SAID]):
            marks[mark.date] = mark
        if row:
            for note in parsed(row.notes):
                noted = date.fromisoformat(note["date"])
                marks[noted] = ChangeMark(noted, note["note"])
            if before and before.number not in ("", row.number):
                numbers.append(before.number)
        before = row
    if row is None:
        raise KeyError(f"{key} was taken out of a draft while that was being read")
    roles, role_ids, local = parsed(row.roles), parsed(row.role_ids), parsed(row.local)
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
        tuple(map(marks.__getitem__, sorted(marks))) if marks else (),
        tuple(numbers),
    )
