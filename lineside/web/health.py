"""The address that a monitor or a load balancer asks."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from rulebook.models import Book


@require_safe
def health(request: HttpRequest) -> JsonResponse:
    try:
        Book.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
