"""The page on which someone follows a long job."""

from datetime import timedelta
from io import BytesIO
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from rulebook.jobs.running import may_see, retry_job
from rulebook.jobs.tidying import fail_abandoned_jobs
from rulebook.models.jobs import Job

LONG_WAIT = timedelta(minutes=1)


@require_safe
@never_cache
def job_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    fail_abandoned_jobs()
    job = _open_job(request, job_id)
    if job.state == Job.State.DONE and job.result_url and not job.edition_ids:
        return redirect(job.result_url)
    waits_long = job.state == Job.State.WAITING and timezone.now() - job.started_at > LONG_WAIT
    return render(request, "rulebook/jobs/job.html", {"job": job, "waits_long": waits_long})


@require_POST
def job_retry(request: HttpRequest, job_id: UUID) -> HttpResponse:
    return redirect(retry_job(_open_job(request, job_id), by=request.user))


@require_safe
@never_cache
def job_result(request: HttpRequest, job_id: UUID) -> HttpResponseBase:
    job = _open_job(request, job_id)
    if job.state != Job.State.DONE:
        return redirect(job)
    if job.result_url:
        return redirect(job.result_url)
    return FileResponse(BytesIO(job.result), as_attachment=True, filename=job.result_name)


def _open_job(request: HttpRequest, job_id: UUID) -> Job:
    job = Job.objects.filter(pk=job_id).first()
    if job and may_see(request.user, job):
        return job
    if not request.user.is_authenticated:
        raise PermissionDenied
    raise Http404(_("There is no such job. Jobs are cleared away after two days."))
