"""The daily round: a backup, the check of the record, and clearing away. Of all workers, one does it."""

import logging
from datetime import datetime, time, timedelta
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.utils import timezone

from lineside.models import Chore
from lineside.record.verifying import verify_record
from lineside.upkeep.backups import add_backup, prune_backups
from lineside.upkeep.outcomes import BACKUP, CHECK, ROUND, chore, note_failure, note_success
from rulebook.access import Actor, require
from rulebook.integrity.alarms import note_verdict
from rulebook.jobs.tidying import tidy_jobs
from rulebook.refusals import Refused

NIGHT = time(3)  # in the site's time zone
LONGEST_ROUND = timedelta(hours=2)  # after which its worker is taken for dead
AFTER_A_FAULT = timedelta(hours=1)
PROBLEMS_KEPT = 100

logger = logging.getLogger(__name__)


def do_upkeep_if_due() -> None:
    if not _claim_round():
        return
    begun_at, is_complete = timezone.now(), False
    try:
        is_complete = _do_round()
    finally:
        due_at = _next_night(begun_at) if is_complete else timezone.now() + AFTER_A_FAULT
        Chore.objects.filter(name=ROUND).update(begun_at=None, due_at=due_at)


def ask_for_upkeep(*, by: Actor) -> None:
    """The next worker that is free does the round, unless one is at it."""
    require(by, "rulebook.administer")
    Chore.objects.filter(name=ROUND, begun_at=None).update(due_at=timezone.now())


def _claim_round() -> bool:
    now = timezone.now()
    Chore.objects.get_or_create(name=ROUND, defaults={"due_at": now})
    due = Chore.objects.filter(name=ROUND, due_at__lte=now)
    return due.exists() and bool(due.update(begun_at=now, due_at=now + LONGEST_ROUND))


def _do_round() -> bool:
    """The check follows the backup, and so vouches for it. False if something should be tried again soon."""
    folder = settings.LINESIDE_BACKUP_FOLDER
    backup = _back_up(folder) if folder else None
    is_whole = check_record()
    if backup and is_whole:  # while the record is in doubt, an older backup may be the last good one
        try:
            prune_backups(backup, settings.LINESIDE_BACKUPS_KEPT)
        except OSError as error:
            _fail(BACKUP, [f"Cannot remove the older backup {error.filename}: {error.strerror}."])
    call_command("clearsessions")
    tidy_jobs()
    return is_whole is not None and bool(backup or not folder)


def _back_up(folder: Path) -> Path | None:
    try:
        path = add_backup(folder)
        size = path.stat().st_size
    except Exception as error:
        _fail(BACKUP, [_cause(error)])
        return None
    note_success(BACKUP, path=str(path), size=size)
    logger.info("Backed up to %s.", path)
    return path


def check_record() -> bool | None:
    """None if it could not be made. The last good head shows a chain that has since been cut short."""
    try:
        verdict = verify_record(chore(CHECK).facts.get("head"))
        note_verdict(verdict.problems)
    except Exception as error:
        _fail(CHECK, [_cause(error)])
        return None
    if verdict.problems:
        _fail(CHECK, verdict.problems[:PROBLEMS_KEPT])
        return False
    note_success(CHECK, head=verdict.head, rows=verdict.rows, seals=verdict.seals)
    logger.info("The record is whole. Head: %s", verdict.head)
    return True


def _fail(name: str, problems: list[str]) -> None:
    logger.error("The daily %s failed: %s", name, " ".join(problems))
    note_failure(name, problems)


def _cause(error: Exception) -> str:
    if isinstance(error, Refused):
        return str(error)
    logger.exception("The daily round met a fault")
    return f"{type(error).__name__}: {error}"


def _next_night(after: datetime) -> datetime:
    zone = timezone.get_default_timezone()
    tonight = datetime.combine(after.astimezone(zone).date(), NIGHT, zone)
    return tonight if tonight > after else tonight + timedelta(days=1)
