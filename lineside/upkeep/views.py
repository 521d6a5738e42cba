"""The administrators' status page."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from lineside.models import Chore
from lineside.upkeep.daily import ask_for_upkeep
from lineside.upkeep.outcomes import BACKUP, CHECK, ROUND, WORKER, chore, is_overdue
from rulebook.access import require
from rulebook.integrity.alarms import VERIFY, standing_alarms
from rulebook.jobs.tidying import fail_abandoned_jobs
from rulebook.mail import mail_is_set
from rulebook.models.jobs import Job
from rulebook.models.outbox import Letter

WORKER_SILENCE = timedelta(minutes=3)


@require_http_methods(["GET", "HEAD", "POST"])
def status(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    if request.method == "POST":
        ask_for_upkeep(by=request.user)
        messages.success(request, _("The next free worker will do it. Load this page again in a minute."))
        return redirect("status")
    check, backup = chore(CHECK), chore(BACKUP)
    alarms = standing_alarms()
    context = {
        "round": chore(ROUND),
        "check": check,
        "check_state": "failed" if alarms else _state(check),
        "alarms": [alarm for alarm in alarms if alarm.subject != VERIFY or not check.problems],  # or it is said twice
        "backup": backup,
        "backup_state": _backup_state(backup),
        "folder": settings.LINESIDE_BACKUP_FOLDER,
        "kept": settings.LINESIDE_BACKUPS_KEPT,
        "jobs": _jobs(),
        "mail": _mail(),
    }
    return render(request, "lineside/upkeep/status.html", context)


def _state(one: Chore) -> str:
    return "failed" if one.problems else "never" if not one.good_at else "overdue" if is_overdue(one) else "good"


def _backup_state(backup: Chore) -> str:
    return _state(backup) if settings.LINESIDE_BACKUP_FOLDER else "off"


def _jobs() -> dict[str, Any]:
    """Only counts: a job's title may name a draft, which an administrator may not read."""
    fail_abandoned_jobs()
    counts = dict(Job.objects.values_list("state").annotate(Count("pk")))
    signs = [chore(WORKER).good_at, *Job.objects.filter(state=Job.State.RUNNING).values_list("alive_at", flat=True)]
    seen_at = max(filter(None, signs), default=None)
    daily = chore(ROUND)
    is_on_round = daily.begun_at and daily.due_at and daily.due_at > timezone.now()
    is_alive = is_on_round or (seen_at and timezone.now() - seen_at < WORKER_SILENCE)
    return {
        **{state: counts.get(state, 0) for state in Job.State.values},
        **Job.objects.filter(state=Job.State.WAITING).aggregate(waiting_since=Min("started_at")),
        "tried_again": Job.objects.filter(is_second_try=True).count(),
        "seen_at": seen_at,
        "state": "good" if is_alive else "stopped",
    }


def _mail() -> dict[str, Any]:
    counts = dict(Letter.objects.values_list("state").annotate(Count("pk")))
    undelivered = Letter.objects.exclude(failure="").count()
    return {
        **{state: counts.get(state, 0) for state in Letter.State.values},
        "undelivered": undelivered,
        "state": "failed" if undelivered else "good" if mail_is_set() else "off",
    }
