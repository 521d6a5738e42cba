"""Where a rule stands in a draft."""

from dataclasses import dataclass
from typing import Literal

from django.db.models import Q
from fractional_indexing import generate_key_between

from rulebook import limits
from rulebook.editing.versions import own_versions, published_versions, version_in
from rulebook.languages.saying import later, say
from rulebook.models import Edition, RuleVersion
from rulebook.refusals import Refused

LAST = "~"  # sorts after every position
ONE_RULE = later("A local instruction is one rule, so that all of it lapses: write its steps as a list in its text.")


@dataclass(frozen=True)
class Place:
    """Before or after a rule, or last under it. With no rule: last in the book."""

    where: Literal["before", "after", "under"] = "under"
    rule_id: int | None = None


def locate(draft: Edition, rule_id: int, place: Place) -> tuple[int | None, str]:
    """The parent and position that put the rule at `place`."""
    anchor = version_in(draft, place.rule_id) if place.rule_id else None
    if place.rule_id and anchor is None:
        raise Refused(say("The rule that this one should stand by is not in %(edition)s.", edition=draft))
    parent_id = anchor.parent_id if anchor and place.where != "under" else place.rule_id
    above = lineage(draft, parent_id)
    if parent_id and (parent := version_in(draft, parent_id)) and parent.local:
        raise Refused(say("Nothing can stand under %(rule)s.", rule=parent.content.name) + " " + say(ONE_RULE))
    if rule_id in (*above, place.rule_id):
        raise Refused(say("A rule cannot stand beside or under itself."))
    if len(above) + _height(draft, rule_id) > limits.DEPTH:
        raise Refused(say("That would nest rules more than %(limit)s deep.", limit=limits.DEPTH))
    family = children(draft, [parent_id])
    positions = sorted(sibling.position for sibling in family if sibling.rule_id != rule_id)
    low: str | None
    high: str | None
    if anchor and place.where == "before":
        low, high = max((p for p in positions if p < anchor.position), default=None), anchor.position
    elif anchor and place.where == "after":
        low, high = anchor.position, min((p for p in positions if p > anchor.position), default=None)
    else:
        low, high = max(positions, default=None), None
    # A rule that is put where it is published, or where it stands, is not moved.
    for known in (published_versions([rule_id], draft).get(rule_id), version_in(draft, rule_id)):
        if known and known.parent_id == parent_id and (low or "") < known.position < (high or LAST):
            return parent_id, known.position
    return parent_id, _between(low, high, rule_id)


def one_step(draft: Edition, rule_id: int, direction: Literal["up", "down"]) -> Place:
    """The place on the other side of the neighbouring rule."""
    version = version_in(draft, rule_id)
    family = [sibling.rule_id for sibling in children(draft, [version.parent_id])] if version else []
    index = family.index(rule_id) + (-1 if direction == "up" else 1) if family else -1
    if not 0 <= index < len(family):
        raise Refused(
            say("There is no rule on that side to change places with. Name the rule that it should stand by.")
        )
    return Place("before" if direction == "up" else "after", family[index])


def lineage(draft: Edition, rule_id: int | None) -> list[int]:
    """The rule and all above it. Refuses if one of them is gone, since nothing may stand under a deleted rule."""
    found: list[int] = []
    while rule_id is not None and rule_id not in found:
        version = version_in(draft, rule_id)
        if version is None:
            raise Refused(say("The rule would stand under its parent, which is deleted. Restore that first."))
        if version.deleted:
            raise Refused(
                say(
                    "The rule would stand under %(rule)s, which is deleted. Restore that first.",
                    rule=version.content.name,
                )
            )
        found.append(rule_id)
        rule_id = version.parent_id
    return found


def children(draft: Edition, parent_ids: list[int | None]) -> list[RuleVersion]:
    under = Q(parent=None, rule__book=draft.book) if parent_ids == [None] else Q(parent_id__in=parent_ids)
    ids = set(RuleVersion.objects.filter(under).values_list("rule_id", flat=True))
    versions = published_versions(ids, draft) | own_versions(draft, ids)
    wanted = set(parent_ids)
    return sorted((v for v in versions.values() if v.parent_id in wanted), key=lambda v: (v.position, v.rule_id))


def descendants(draft: Edition, rule_id: int) -> list[RuleVersion]:
    return [version for generation in _generations(draft, rule_id) for version in generation]


def _height(draft: Edition, rule_id: int) -> int:
    return 1 + len(_generations(draft, rule_id))


def _generations(draft: Edition, rule_id: int) -> list[list[RuleVersion]]:
    generations = []
    ids: list[int | None] = [rule_id]
    while generation := [version for version in children(draft, ids) if version.rule_id != rule_id]:
        generations.append(generation)
        ids = [version.rule_id for version in generation]
    return generations


def _between(low: str | None, high: str | None, rule_id: int) -> str:
    """Steered by the rule's id, so that rival drafts that insert at one place do not pick one position."""
    high = high or generate_key_between(low, None)
    low = low or generate_key_between(None, high)
    for bit in range(12):
        middle = generate_key_between(low, high)
        low, high = (middle, high) if rule_id >> bit & 1 else (low, middle)
    return str(generate_key_between(low, high))
