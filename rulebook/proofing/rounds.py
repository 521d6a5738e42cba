"""The order in which an author goes through an edition's doubts."""

from dataclasses import dataclass
from functools import cached_property

from rulebook.editing.doubts import doubts_in
from rulebook.editions import outline_of
from rulebook.importing.causes import group_key
from rulebook.models import Edition
from rulebook.models.imports import KeptDoubt
from rulebook.outline import Outline

SETTLED = "settled"


def in_reading_order(edition: Edition) -> list[KeptDoubt]:
    """Those whose rule is gone come last."""
    doubts, outline = doubts_in(edition).values(), outline_of(edition)
    return sorted(doubts, key=lambda doubt: _index_of(doubt, outline))


@dataclass
class Round:
    """The open doubts; with `like`, those of one group, or those that are settled."""

    outline: Outline
    doubts: list[KeptDoubt]  # all of the edition's, in reading order
    like: str = ""

    @cached_property
    def stops(self) -> list[KeptDoubt]:
        if self.like == SETTLED:
            return [doubt for doubt in self.doubts if not doubt.is_open]
        return [doubt for doubt in self.doubts if doubt.is_open and self.like in ("", group_key(doubt))]

    def around(self, doubt: KeptDoubt | None, rule_index: int) -> tuple[KeptDoubt | None, KeptDoubt | None]:
        """The stops before and after a doubt or, with none, a rule. From the last it goes round to the first."""
        others = [stop for stop in self.stops if stop is not doubt]
        if not others:
            return None, None
        if doubt:
            earlier = {each.key for each in self.doubts[: self.doubts.index(doubt)]}
            passed = sum(stop.key in earlier for stop in others)
        else:
            passed = sum(_index_of(stop, self.outline) < rule_index for stop in others)
        return others[passed - 1], others[passed % len(others)]


def _index_of(doubt: KeptDoubt, outline: Outline) -> int:
    entry = outline.by_id.get(doubt.rule_id)
    return entry.index if entry else len(outline)
