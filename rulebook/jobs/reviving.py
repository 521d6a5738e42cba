"""Giving a job whose worker died one more try. Only one: a job that killed its worker may kill the next too."""

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from rulebook.jobs.tidying import ABANDONED, fail_abandoned_jobs
from rulebook.jobs.working import enqueue, run_job
from rulebook.models.jobs import Job

SILENCE = timedelta(minutes=1)  # less than a job's page allows, which so need not show a failure in between
LONGEST_ERRAND = timedelta(minutes=10)
ERRANDS_STILL_WANTED = timedelta(days=1)

log = logging.getLogger(__name__)


def revive_jobs() -> None:
    """Any number of workers may call it at once."""
    now = timezone.now()
    silent = Q(state=Job.State.RUNNING, alive_at__lt=now - SILENCE)
    dead = Job.objects.filter(silent | Q(state=Job.State.FAILED, failure=ABANDONED), is_second_try=False)
    afresh = {"state": Job.State.WAITING, "started_at": now, "percent": 0, "step": "", "failure": ""}
    for job in dead:
        with transaction.atomic():
            if dead.filter(pk=job.pk).update(attempt=F("attempt") + 1, is_second_try=True, **afresh):
                log.warning("The job “%s” lost its worker, and is tried once more.", job)
                enqueue(Job.objects.get(pk=job.pk))
    for job in _dropped():
        enqueue(job)
    fail_abandoned_jobs()


def revive_errands() -> None:
    """The same for the short tasks that have no page and give no sign of life, such as posting an edition's letters."""
    now = timezone.now()
    cut_off = Q(status="RUNNING") | Q(status="FAILED", exception_class_path="django.db.utils.OperationalError")
    errands = DBTaskResult.objects.filter(cut_off, started_at__range=(now - ERRANDS_STILL_WANTED, now - LONGEST_ERRAND))
    for errand in errands.exclude(task_path=run_job.module_path):
        if len(errand.worker_ids) == 1 and errands.filter(pk=errand.pk).update(status="READY"):
            log.warning("The task %s lost its worker, and is tried once more.", errand.task_path)


def _dropped() -> list[Job]:
    """Those that a worker took from the queue and never began. A job that is queued twice still runs once."""
    waiting = list(Job.objects.filter(state=Job.State.WAITING, started_at__lt=timezone.now() - SILENCE))
    if not waiting:
        return []
    tasks = DBTaskResult.objects.filter(status="READY", task_path=run_job.module_path)
    queued = {tuple(call["args"]) for call in tasks.values_list("args_kwargs", flat=True)}
    return [job for job in waiting if (str(job.pk), job.attempt) not in queued]
