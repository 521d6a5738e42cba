"""The issued forms that a restore would remove, and the counters that must stay ahead of them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from django.db.models import Max
from django.utils import timezone

from forms.counters import ask_posts
from forms.events import name_of
from forms.models import CounterNote, FormEvent, IssuedForm, Post, entries
from forms.orders.life import is_held
from lineside.record.backup_file import read_tables
from rulebook.sealing import seal

Counter = tuple[str, str]  # a post's code, and a series


@dataclass
class Losses:
    forms: dict[Counter, list[str]] = field(default_factory=lambda: defaultdict(list))
    steps: list[str] = field(default_factory=list)  # recorded since, against forms that stay
    counters: dict[Counter, int] = field(default_factory=dict)

    def __str__(self) -> str:
        parts = {
            "These issued forms are not in the backup:": [line for lines in self.forms.values() for line in lines],
            "Nor is this, recorded against forms that are:": self.steps,
        }
        return "\n".join("\n  ".join([heading, *lines]) for heading, lines in parts.items() if lines)


def losses_by(backup: Path) -> Losses:
    """Rows are told apart by id and moment: after an earlier restore, an id alone may have been given out twice."""
    kept: dict[str, set[tuple[int, datetime]]] = {"forms.issuedform": set(), "forms.formevent": set()}
    if IssuedForm.objects.exists():
        for table in read_tables(backup):
            if table.model in kept:
                key, moment = map(table.columns.index, ("id", "at" if "at" in table.columns else "issued_at"))
                kept[table.model].update((row[key], datetime.fromisoformat(row[moment])) for row in table.rows)
    losses, lost = Losses(counters=_counters()), set()
    for each in entries().prefetch_related(None).order_by("pk").iterator(2000):
        if (each.pk, each.issued_at) not in kept["forms.issuedform"]:
            lost.add(each.pk)
            train = f", train {each.train}" if each.train else ""
            line = f"{each.number} ({each.code}{train}), {each.post_name}, {each.issued_clock}"
            losses.forms[each.post.code, each.series].append(
                f"{line}: {'STILL HELD' if is_held(each) else each.status}"
            )
    for pk, at, form, number, kind in FormEvent.objects.values_list("pk", "at", "form", "form__number", "kind"):
        if form not in lost and (pk, at) not in kept["forms.formevent"]:
            losses.steps.append(f"{number}: {kind.replace('_', ' ')}")
    return losses


def keep_counters_ahead(losses: Losses, made_at: str) -> None:
    """Call it once the backup's rows are in place, in the same transaction."""
    restored, notes = _counters(), []
    for (code, series), last in sorted(losses.counters.items()):
        was, lost = restored.get((code, series), 0), losses.forms.get((code, series), [])
        if last > was or lost:
            reason = f"Used before the backup made at {made_at} was restored, and not in it."
            facts = {"post_code": code, "series": series, "was": was, "last": max(was, last), "lost": lost}
            notes.append(CounterNote.objects.create(at=timezone.now(), by_name=name_of(None), reason=reason, **facts))
    ask_posts(Post.objects.values_list("code", flat=True))
    if notes:
        seal(notes)


def _counters() -> dict[Counter, int]:
    issued = IssuedForm.objects.values_list("post__code", "series").annotate(highest=Max("serial"))
    noted = CounterNote.objects.values_list("post_code", "series").annotate(highest=Max("last"))
    return {(code, series): last for code, series, last in sorted([*issued, *noted])}
