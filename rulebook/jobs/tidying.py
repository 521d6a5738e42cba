"""Noticing jobs whose worker died, and clearing away what is no longer wanted."""

from datetime import timedelta

from django.db.models import Q
from django.db.models.functions import Length
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from rulebook.languages.saying import later
from rulebook.models.jobs import Job, StoredPrint

SILENCE = timedelta(minutes=2)
LONGEST_WAIT = timedelta(hours=2)
JOBS_KEPT = timedelta(days=2)
PRINTS_KEPT = timedelta(days=60)  # since they were last used
PRINT_BYTES_KEPT = 2 * 2**30
ABANDONED = later("The work was interrupted, perhaps by a restart of the server. Please try again.")
NEVER_BEGUN = later("No worker took this job up. Try again, and tell an administrator if this goes on.")


def fail_abandoned_jobs() -> None:
    """So that no page waits for ever. A worker that comes later still gives such a job its second try."""
    now = timezone.now()
    silent = Q(state=Job.State.RUNNING, alive_at__lt=now - SILENCE)
    never_begun = Q(state=Job.State.WAITING, started_at__lt=now - LONGEST_WAIT)
    # A read first, so that a page showing progress never waits for the write lock.
    if Job.objects.filter(silent | never_begun).exists():
        Job.objects.filter(silent).update(state=Job.State.FAILED, failure=ABANDONED)
        Job.objects.filter(never_begun).update(state=Job.State.FAILED, failure=NEVER_BEGUN)


def tidy_jobs() -> None:
    fail_abandoned_jobs()
    now = timezone.now()
    Job.objects.filter(started_at__lt=now - JOBS_KEPT).delete()
    DBTaskResult.objects.filter(started_at__lt=now - JOBS_KEPT).delete()
    StoredPrint.objects.filter(used_at__lt=now - PRINTS_KEPT).only("key").delete()
    total = 0
    for key, size in list(StoredPrint.objects.order_by("-used_at").values_list("key", Length("data"))):
        total += size
        if total > PRINT_BYTES_KEPT:
            StoredPrint.objects.filter(key=key).only("key").delete()
