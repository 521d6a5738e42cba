"""What the worker does with a job."""

import logging
import threading
import time
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import Error, InterfaceError, OperationalError, connection
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django_tasks import task

from rulebook.jobs.tidying import tidy_jobs
from rulebook.languages.saying import later
from rulebook.models.jobs import Job
from rulebook.refusals import Refused

REPORT_SECONDS = 0.7
HEARTBEAT_SECONDS = 10
UNEXPECTED = later("Something went wrong, and the cause is in the server's log. Please try again.")
DONE = {"state": Job.State.DONE, "percent": 100, "failure": "", "upload": b""}

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes


class Progress:
    """Call it as often as you like: a thread with a connection of its own tells the job's page."""

    def __init__(self) -> None:
        self.percent, self.step = 0, ""

    def __call__(self, done: float, total: float, step: str = "") -> None:
        self.percent = max(0, min(100, int(100 * done / total))) if total else 0
        self.step = step or self.step


class Overtaken(Exception):
    """This attempt was taken for dead, and another has the job now."""


def enqueue(job: Job) -> None:
    """Staff go before strangers, and strangers before what nobody is waiting for."""
    priority = 0 if job.by_id else -1 if job.by_stranger else -2
    run_job.using(priority=priority).enqueue(str(job.pk), job.attempt)


def finish(job: Job, url: str) -> str:
    """For work that writes, as the last step of its transaction: then only one attempt's work can ever be stored."""
    if not Job.objects.filter(pk=job.pk, attempt=job.attempt).update(**DONE, result_url=url):
        raise Overtaken
    return url


@task()
def run_job(job_id: str, attempt: int) -> None:
    this_attempt = Job.objects.filter(pk=job_id, attempt=attempt)
    if not this_attempt.filter(state=Job.State.WAITING).update(state=Job.State.RUNNING, alive_at=timezone.now()):
        return
    progress, finished = Progress(), threading.Event()
    reporter = threading.Thread(target=_report, args=(this_attempt, progress, finished), daemon=True)
    if not connection.in_atomic_block:  # another connection could not see the job
        reporter.start()
    try:
        outcome = _outcome(this_attempt.get(), progress)
    finally:
        finished.set()
    if outcome:
        this_attempt.exclude(state=Job.State.DONE).update(**outcome)
    if reporter.is_alive():
        reporter.join()
    tidy_jobs()


def _outcome(job: Job, progress: Progress) -> dict[str, Any]:
    try:
        with translation.override(job.language or None):
            result = import_string(job.work)(job, progress)
    except Overtaken:
        return {}
    except (Refused, PermissionDenied) as refusal:
        return {"state": Job.State.FAILED, "failure": str(refusal) or UNEXPECTED}
    except Exception as error:
        if isinstance(error, OperationalError | InterfaceError) and connection.vendor == "postgresql":
            log.error("The database failed under the job “%s”: %s", job, error)
            raise  # no fault of the job, which falls silent and is tried again
        log.exception("The job “%s” failed", job)
        return {"state": Job.State.FAILED, "failure": UNEXPECTED}
    if isinstance(result, Download):
        return DONE | {"result_name": result.name, "result": result.data}
    return DONE | {"result_url": result}


def _report(attempt: QuerySet[Job], progress: Progress, finished: threading.Event) -> None:
    told, told_at = (0, ""), time.monotonic()
    while not finished.wait(REPORT_SECONDS):
        news = (progress.percent, progress.step)
        if news != told or time.monotonic() - told_at > HEARTBEAT_SECONDS:
            try:
                attempt.filter(state=Job.State.RUNNING).update(percent=news[0], step=news[1], alive_at=timezone.now())
                told, told_at = news, time.monotonic()
            except Error:  # SQLite's one write lock is taken, or PostgreSQL is restarting
                connection.close()
    connection.close()
