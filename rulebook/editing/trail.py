"""Every save of a rule, from django-simple-history, each with the save that it built on."""

from dataclasses import dataclass
from typing import Any

from rulebook.models import Edition, EditionEvent, Rule, RuleVersion
from rulebook.outline import Outline


@dataclass(frozen=True)
class Save:
    record: Any  # a history row of RuleVersion
    before: Any
    label: str  # of its edition, which may have been discarded since


def saves_of(rule: Rule) -> list[Save]:
    """Newest first. Rival drafts interleave, so "before" is the same draft's last save, or else what was published."""
    records = list(RuleVersion.history.filter(rule=rule).select_related("history_user").order_by("history_id"))
    edition_ids = {record.edition_id for record in records}
    labels = dict(Edition.history.filter(id__in=edition_ids).order_by("history_id").values_list("id", "label"))
    events = list(EditionEvent.objects.filter(edition_id__in=edition_ids, action__in=["published", "withdrawn"]))
    latest: dict[int, Any] = {}
    published: list[int] = []
    saves = []
    for record in records:
        while events and events[0].at <= record.history_date:
            event = events.pop(0)
            published = [pk for pk in published if pk != event.edition_id]
            if event.action == "published":
                published.append(event.edition_id)
        below = next((latest[pk] for pk in reversed(published) if pk in latest), None)
        saves.append(Save(record, latest.get(record.edition_id, below), labels.get(record.edition_id, "")))
        latest[record.edition_id] = record
        if record.history_type == "-":
            del latest[record.edition_id]
    return saves[::-1]


def removed_from(draft: Edition, outline: Outline) -> dict[int, str]:
    """The names, by id, of rules that only this draft had and that were deleted. They leave no stub to be found by."""
    records = RuleVersion.history.filter(edition_id=draft.pk, history_type="-", deleted=True).order_by("history_id")
    return {record.rule_id: record.content.name for record in records if record.rule_id not in outline.by_id}
