"""Starting a long job, and who may follow it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from rulebook.access import Actor, may, may_read, may_see_subjects
from rulebook.jobs.tidying import fail_abandoned_jobs
from rulebook.jobs.working import Download, Progress, enqueue
from rulebook.models import Edition
from rulebook.models.jobs import Job
from rulebook.refusals import Refused

__all__ = ["Download", "Progress", "may_see", "retry_job", "start_job"]

# Returns the address to go on to, or a file. A Refused becomes the job's failure, in its own words.
Work = Callable[[Job, Progress], str | Download]
UNFINISHED = (Job.State.WAITING, Job.State.RUNNING)


@dataclass(frozen=True)
class Allowance:
    at_once: int
    in_an_hour: int


FOR_AN_ACCOUNT = Allowance(at_once=3, in_an_hour=60)
FOR_ALL_STRANGERS = Allowance(at_once=4, in_an_hour=60)  # shared, since a stranger can be anyone any number of times


def start_job(
    title: str,
    work: Work,
    *,
    by: Actor,
    arguments: dict[str, Any] | None = None,
    upload: bytes = b"",
    permission: str = "",
    editions: Iterable[Edition] = (),
    back_url: str = "",
) -> Job:
    """`work` is a module-level function. With `editions`, all who may read them share one job for the same work."""
    job = Job(
        title=title,
        work=f"{work.__module__}.{work.__qualname__}",
        arguments=arguments or {},
        upload=upload,
        by=by if isinstance(by, User) else None,
        by_stranger=isinstance(by, AnonymousUser),
        permission=permission,
        edition_ids=sorted({edition.pk for edition in editions}),
        back_url=back_url,
        language=get_language() or "",
    )
    if not may_see(by, job):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    fail_abandoned_jobs()
    with transaction.atomic():
        if job.edition_ids and not upload:
            alike = Job.objects.filter(work=job.work, permission=permission, language=job.language)
            for other in alike.filter(state__in=UNFINISHED):
                if (other.arguments, other.edition_ids) == (job.arguments, job.edition_ids):
                    return other
        _refuse_beyond_allowance(by)
        job.save(force_insert=True)
    return _enqueue(job)


def retry_job(job: Job, *, by: Actor) -> Job:
    if not may_see(by, job):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    with transaction.atomic():
        _refuse_beyond_allowance(by)
        restarted = Job.objects.filter(pk=job.pk, state=Job.State.FAILED, attempt=job.attempt).update(
            state=Job.State.WAITING,
            attempt=job.attempt + 1,
            is_second_try=False,
            language=get_language() or "",
            by=by if isinstance(by, User) else None,
            by_stranger=isinstance(by, AnonymousUser),
            started_at=timezone.now(),
            percent=0,
            step="",
            failure="",
        )
    job = Job.objects.get(pk=job.pk)
    return _enqueue(job) if restarted else job


def may_see(by: Actor, job: Job) -> bool:
    if (job.permission and not may(by, job.permission)) or not may_see_subjects(by, job.arguments):
        return False
    if not job.edition_ids:
        return by is None or (by.is_authenticated and by.pk == job.by_id)
    editions = Edition.objects.filter(pk__in=job.edition_ids).select_related("book")
    return len(editions) == len(job.edition_ids) and all(may_read(by, edition) for edition in editions)


def _refuse_beyond_allowance(by: Actor) -> None:
    if by is None:
        return
    if isinstance(by, User):
        User.objects.select_for_update(no_key=True).get(pk=by.pk)  # two requests at once count one after the other
        jobs, allowance, way_out = Job.objects.filter(by=by), FOR_AN_ACCOUNT, ""
    else:
        jobs, allowance, way_out = Job.objects.filter(by_stranger=True), FOR_ALL_STRANGERS, _("Or sign in.")
    if jobs.filter(state__in=UNFINISHED).count() >= allowance.at_once:
        reason = _("%(count)d long jobs are under way already. Try again when one of them has finished.")
        raise Refused(f"{reason % {'count': allowance.at_once}} {way_out}".strip())
    recent = jobs.filter(started_at__gt=timezone.now() - timedelta(hours=1))
    if sum(recent.values_list("attempt", flat=True)) >= allowance.in_an_hour:
        reason = _("%(count)d long jobs were started in the last hour, which is the limit. Try again later.")
        raise Refused(f"{reason % {'count': allowance.in_an_hour}} {way_out}".strip())


def _enqueue(job: Job) -> Job:
    enqueue(job)
    return Job.objects.get(pk=job.pk)
