"""The address that a monitor or a load balancer asks."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from lineside.upkeep.outcomes import failures
from rulebook.integrity.alarms import standing_alarms
from rulebook.models import Book


@require_safe
def health(request: HttpRequest) -> JsonResponse:
    try:
        Book.objects.exists()
        alarms, problems = standing_alarms(), failures()
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    if not (alarms or problems):
        return JsonResponse({"status": "ok"})
    # Not 503: a load balancer would take the site away from the signallers.
    status = "seal mismatch" if alarms else "upkeep failed"
    return JsonResponse({"status": status, "mismatches": len(alarms), "problems": problems})
