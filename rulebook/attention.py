"""What an approver could miss in the redlines alone."""

import re
from datetime import datetime

from rulebook.branches.mentions import references_with_jumps
from rulebook.comparison import Change
from rulebook.content import fold
from rulebook.models import Area, Edition, EditionEvent, RuleVersion
from rulebook.outline import Entry, Outline
from rulebook.redline.alerts import Alert, alerts


def alerts_in(change: Change, language: str = "") -> list[Alert]:
    if change.type != "changed" or not (change.old and change.new):
        return []
    old, new = change.old.content, change.new.content
    return [*alerts(old.title, new.title, language), *alerts(old.text, new.text, language)]


def saved_during_review(draft: Edition) -> dict[int, str]:
    """The names of those rules, by id. A reloaded page approves them, though they may have changed after being read."""
    if not (sent := _sent_for_review(draft)):
        return {}
    saves = RuleVersion.history.filter(edition_id=draft.pk, history_date__gt=sent).order_by("history_id")
    return {save.rule_id: save.content.name for save in saves}


def described_during_review(draft: Edition) -> bool:
    sent = _sent_for_review(draft)
    return sent is not None and draft.history.filter(history_date__gt=sent).exists()


def still_naming_old_number(outline: Outline, change: Change) -> list[Entry]:
    """Renumbering rewrites only what is surely a citation. A bare figure is left for a person to judge."""
    old = change.old.content.number if change.old else ""
    if old == change.entry.content.number or len(old) < 3:
        return []
    pattern = re.compile(rf"(?<![\w.]){re.escape(old)}(?!\.?\w)")
    # Where another rule has taken the number, the citations of that rule are as they should be.
    cited = references_with_jumps(outline) if outline.numbered(old) not in ([], [change.entry]) else {}
    return [
        entry
        for entry in outline
        if old in entry.content.text
        and any(
            not any(each.target and each.start <= found.start() < each.end for each in cited.get(entry.rule_id, ()))
            for found in pattern.finditer(entry.content.text)
        )
    ]


def areas_without_staff(changes: list[Change]) -> list[str]:
    """Most likely misspelt: staff who have an area would never see the instruction."""
    live = (change.entry.content for change in changes if change.type != "deleted")
    named = {area for content in live if content.local for area in content.local.areas}
    staffed = Area.objects.filter(staff__isnull=False).values_list("name", flat=True).distinct() if named else ()
    return sorted(area for area in named if fold(area) not in map(fold, staffed))


def _sent_for_review(draft: Edition) -> datetime | None:
    if draft.state != Edition.State.IN_REVIEW:
        return None
    return draft.events.filter(action=EditionEvent.Action.SUBMITTED).values_list("at", flat=True).last()
