"""How the daily check and backup last went, and when a worker was last seen."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone

from lineside.models import Chore

ROUND, CHECK, BACKUP, WORKER = "round", "check", "backup", "worker"
FAILURES = {CHECK: "the daily check of the record failed", BACKUP: "the daily backup failed"}
SIGN_OF_LIFE = timedelta(minutes=1)
OVERDUE = timedelta(hours=28)  # a day, with room for a long round and a change of the clocks


def chore(name: str) -> Chore:
    return Chore.objects.filter(name=name).first() or Chore(name=name)


def note_success(name: str, **facts: Any) -> None:
    now = timezone.now()
    Chore.objects.update_or_create(name=name, defaults={"done_at": now, "problems": [], "good_at": now, "facts": facts})


def note_failure(name: str, problems: list[str]) -> None:
    Chore.objects.update_or_create(name=name, defaults={"done_at": timezone.now(), "problems": problems})


def note_worker_alive() -> None:
    if not Chore.objects.filter(name=WORKER, good_at__gt=timezone.now() - SIGN_OF_LIFE).exists():
        note_success(WORKER)


def is_overdue(one: Chore) -> bool:
    return bool(one.good_at and timezone.now() - one.good_at > OVERDUE)


def failures() -> list[str]:
    """In fixed words that give nothing away, as anyone may ask /health."""
    watched = [CHECK, BACKUP] if settings.LINESIDE_BACKUP_FOLDER else [CHECK]
    problems = dict(Chore.objects.filter(name__in=watched).values_list("name", "problems"))
    return [FAILURES[name] for name in watched if problems.get(name)]
