"""Does a link hold on a day? The one model behind every page, check, table and notice. It knows nothing of Django.

People confirm pairs of wordings: this rule, against that source. A link holds on a day if the source then says
something that was confirmed for the rule as it then stands. A wording of the rule that nobody confirmed inherits from
the last one before it that somebody did, so only a change to the source raises a doubt.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, Self

from rulebook.content import Content


class Wording(NamedTuple):
    """What a rule says. Its number and its place are no part of that."""

    title: str = ""
    text: str = ""
    roles: tuple[str, ...] = ()
    terms: str = ""  # its symbol, and a local instruction's areas and dates

    @classmethod
    def of(cls, content: Content) -> Self | None:
        if content.deleted:
            return None
        terms = [content.symbol, *((*content.local.areas, *content.local.period) if content.local else ())]
        return cls(content.title, content.text, tuple(sorted(content.roles)), ", ".join(filter(None, terms)))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(data["title"], data["text"], tuple(data["roles"]), data["terms"])


class Pair(NamedTuple):
    rule: Wording
    source: Wording


Life = Sequence[tuple[date, Wording | None]]  # each published wording and its first day, in order. None: deleted
NO_RULE: Life = ((date.min, Wording()),)  # the rule's side of "not applicable"


@dataclass(frozen=True, slots=True)
class Doubt:
    """On `day` the rule says `rule` and the source `new`, which nobody has confirmed together."""

    day: date
    since: date  # from when the source says so
    rule: Wording
    old: Wording | None  # what was confirmed instead. None: nothing, for this wording of the rule
    new: Wording | None  # None: the source is deleted
    answered_on: date | None  # from when a published amendment of the rule settles it


def wording_on(life: Life, day: date) -> Wording | None:
    return next((wording for start, wording in reversed(life) if start <= day), None)


def confirmed_on(pairs: Sequence[Pair], rule: Life, day: date) -> list[Wording]:
    """The source's wordings that the rule, as it stands on that day, answers to. The last confirmed comes last."""
    for start, wording in reversed(rule):
        if start <= day and (sources := [pair.source for pair in pairs if pair.rule == wording]):
            return sources
    return []


def doubt_on(pairs: Sequence[Pair], rule: Life, source: Life, day: date) -> Doubt | None:
    """There is none while the rule is not in force, nor before its source first is."""
    own, new = wording_on(rule, day), wording_on(source, day)
    confirmed = confirmed_on(pairs, rule, day)
    if own is None or new in confirmed or (source and day < source[0][0]):
        return None
    later = (start for start, _ in rule if start > day)
    answers = (d for d in later if wording_on(rule, d) is None or new in confirmed_on(pairs, rule, d))
    return Doubt(day, _since(source, day), own, confirmed[-1] if confirmed else None, new, next(answers, None))


def doubts_from(pairs: Sequence[Pair], rule: Life, source: Life, day: date) -> Iterator[Doubt]:
    """That day's, and that of each later day on which the rule or the source changes."""
    last = None
    for each in sorted({day, *(start for start, _ in (*rule, *source) if start > day)}):
        doubt = doubt_on(pairs, rule, source, each)
        if doubt and not (last and (last.rule, last.new) == (doubt.rule, doubt.new)):
            yield doubt
        last = doubt


def unanswered(pairs: Sequence[Pair], rule: Life, source: Life, day: date) -> list[Doubt]:
    """What still needs a person. A rule that was amended early for a coming change needs nobody."""
    return [
        doubt
        for doubt in doubts_from(pairs, rule, source, day)
        if not doubt.answered_on and not _is_early(pairs, rule, source, doubt)
    ]


def _is_early(pairs: Sequence[Pair], rule: Life, source: Life, doubt: Doubt) -> bool:
    was_confirmed = any(pair.source == doubt.new for pair in pairs)
    coming = (wording_on(source, start) for start, _ in source if start > doubt.day)
    return was_confirmed and any(wording in confirmed_on(pairs, rule, doubt.day) for wording in coming)


def _since(source: Life, day: date) -> date:
    since, now = day, wording_on(source, day)
    for start in sorted({start for start, _ in source if start <= day}, reverse=True):
        if wording_on(source, start) != now:
            break
        since = start
    return since
