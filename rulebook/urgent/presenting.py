"""How an urgent amendment carries, made ready for the templates."""

from dataclasses import dataclass
from typing import Any

from rulebook.editing.merging import merged_text
from rulebook.models import Book, Edition, RuleVersion
from rulebook.timeline import Difference, difference_between
from rulebook.urgent.carrying import CarriedRule, carries_of
from rulebook.urgent.states import State


@dataclass(frozen=True)
class ShownCarry:
    book: Book
    rule: CarriedRule

    @property
    def result(self) -> Difference:
        return self._between(self.rule.before, self.rule.after)

    @property
    def by_amendment(self) -> Difference | None:
        rule = self.rule
        return self._between(rule.base, rule.amended) if rule.amended and rule.amended != rule.base else None

    @property
    def by_edition(self) -> Difference | None:
        rule = self.rule
        return self._between(rule.base, rule.before) if rule.before and rule.before != rule.base else None

    @property
    def both_texts(self) -> str | None:
        """A start for the author, where the two changed different words."""
        base, amended, before = self.rule.base, self.rule.amended, self.rule.before
        if not (base and amended and before) or amended["deleted"] or before["deleted"]:
            return None
        return merged_text(base["text"], amended["text"], before["text"])

    @property
    def number(self) -> str:
        """As the side that renumbered it has it."""
        base, amended, after = self.rule.base, self.rule.amended, self.rule.after
        return str(amended["number"] if base and amended and after["number"] == base["number"] else after["number"])

    def _between(self, old: State | None, new: State) -> Difference:
        return difference_between(self.book, RuleVersion(**old) if old else None, RuleVersion(**new))


def shown_carries(amendment: Edition) -> list[dict[str, Any]]:
    """From the record once it is published. Rules that simply go on as amended are named, and not shown again."""
    if amendment.is_published:
        carriages = amendment.carried_into.select_related("edition").order_by("pk")
        carried = [
            (one.edition, [CarriedRule(r["rule"], None, None, r["before"], r["after"], r["how"]) for r in one.rules])
            for one in carriages
        ]
    else:
        carried = [(carry.edition, list(carry.rules)) for carry in carries_of(amendment)]
    return [
        {
            "edition": edition,
            "is_provisional": any(rule.how == "clash" for _, earlier in carried[:place] for rule in earlier),
            "inherited": [rule.name for rule in rules if rule.how == "inherited"],
            "others": [ShownCarry(amendment.book, rule) for rule in rules if rule.how != "inherited"],
        }
        for place, (edition, rules) in enumerate(carried)
    ]
