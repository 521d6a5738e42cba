"""Works out what each later edition will say once an urgent amendment has gone in below it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from rulebook.checks.book import check_outline
from rulebook.checks.citations import diverted_references
from rulebook.checks.findings import Finding
from rulebook.digests import digest_of
from rulebook.editions import current_stamp, outline_of
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.models.rules import CONTENT_FIELDS, content_from
from rulebook.outline import Entry, Outline
from rulebook.urgent.states import State, merged, state_of

How = Literal["inherited", "merged", "settled", "clash"]


@dataclass(frozen=True)
class CarriedRule:
    rule_id: int
    base: State | None  # what the later edition was built on
    amended: State | None  # what it is built on after the amendment
    before: State | None  # what it says as published
    after: State
    how: How
    faults: tuple[str, ...] = ()  # errors that neither the amendment nor the edition has on its own

    @property
    def token(self) -> str:
        return digest_of([self.base, self.amended, self.before])

    @property
    def name(self) -> str:
        return content_from(*(self.after[name] for name in CONTENT_FIELDS)).name


@dataclass(frozen=True)
class Carry:
    edition: Edition
    rules: tuple[CarriedRule, ...]

    @property
    def clashes(self) -> list[CarriedRule]:
        return [rule for rule in self.rules if rule.how == "clash"]


def carries_of(draft: Edition) -> tuple[Carry, ...]:
    """One for each later edition, oldest first. Shared between callers: read it, never change it."""
    return _carries(draft.pk, current_stamp(draft)) if draft.is_urgent and not draft.is_published else ()


def clashes_in_words(draft: Edition) -> list[str]:
    return [
        say(
            "It clashes with edition %(edition)s over %(rules)s.",
            edition=carry.edition,
            rules=", ".join(rule.name for rule in carry.clashes[:10]),
        )
        for carry in carries_of(draft)
        if carry.clashes
    ]


@lru_cache(maxsize=8)
def _carries(draft_id: int, stamp: str) -> tuple[Carry, ...]:
    draft = Edition.objects.select_related("book").get(pk=draft_id)
    shelf = shelf_of(draft.book)
    if not (amends := shelf.before(draft)):
        return ()
    below, carries = outline_of(amends), []
    own = (entry for entry in outline_of(draft) if entry.edition_id == draft.pk)
    amended = {entry.rule_id: state for entry in own if (state := state_of(entry))}
    settlements = list(draft.settlements.order_by("rule_id"))
    for edition in shelf.after(draft):
        outline = outline_of(edition)
        chosen = {one.rule_id: (one.clash, one.state) for one in settlements if one.edition_id == edition.pk}
        rules = {}
        for rule_id in [*amended, *(rule_id for rule_id in chosen if rule_id in outline.by_id)]:
            rule = _carried(rule_id, below, amended, outline)
            token, state = chosen.get(rule_id, ("", None))
            if state and token == rule.token:
                rules[rule_id] = replace(rule, after=state, how="settled")
            elif rule_id in amended:
                rules[rule_id] = rule
        for fault in _faults(outline_of(draft), outline, rules):
            rule = rules.get(rule_id := fault.entry.rule_id) or _carried(rule_id, below, amended, outline)
            how: How = "settled" if rule.how == "settled" else "clash"
            rules[rule_id] = replace(rule, how=how, faults=(*rule.faults, fault.message))
        carries.append(Carry(edition, tuple(rules.values())))
        below, amended = outline, {r.rule_id: r.after for r in rules.values() if r.after != r.before}
    return tuple(carries)


def _carried(rule_id: int, below: Outline, amended: dict[int, State], outline: Outline) -> CarriedRule:
    base, before = state_of(below.by_id.get(rule_id)), state_of(outline.by_id.get(rule_id))
    urgent = amended.get(rule_id, base)
    if before and urgent and before != base:
        after = merged(base, urgent, before)
        return CarriedRule(rule_id, base, urgent, before, after or before, "merged" if after else "clash")
    after = urgent or before
    assert after
    return CarriedRule(rule_id, base, urgent, before, after, "inherited")


def _faults(amendment: Outline, published: Outline, rules: dict[int, CarriedRule]) -> list[Finding]:
    """A new rule under a heading that the later edition deletes, say, or one number given out by both."""
    entries = {entry.rule_id: replace(entry) for entry in published}
    for rule_id, rule in rules.items():
        known = entries.get(rule_id) or amendment.by_id[rule_id]
        entries[rule_id] = _stating(known, rule.after)
    together = Outline(entries.values())
    known_faults = {finding.key for outline in (amendment, published) for finding in check_outline(outline)}
    diverted = (finding for finding in diverted_references(amendment, together) if finding.entry.rule_id in rules)
    found = (*check_outline(together), *diverted)
    return [finding for finding in found if finding.grade == "error" and finding.key not in known_faults]


def _stating(entry: Entry, state: State) -> Entry:
    return replace(
        entry,
        content=content_from(*(state[name] for name in CONTENT_FIELDS)),
        parent_id=state["parent_id"],
        position=state["position"],
        role_ids=tuple(state["role_ids"]),
        supplements_id=state["supplements_id"],
    )
