"""What django-axes needs to know: who is trying to sign in, and what to tell them after too many tries."""

from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from lineside.web.errors import refusal


def client_address(request: HttpRequest) -> str | None:
    if settings.LINESIDE_BEHIND_PROXY:
        with suppress(ValueError):  # only the last entry is the proxy's own word
            return str(ip_address(_without_port(request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip())))
    return request.META.get("REMOTE_ADDR")


def _without_port(entry: str) -> str:
    """192.0.2.1:443 and [2001:db8::1]:443. Without brackets, an IPv6 address has no port."""
    if entry.startswith("["):
        return entry[1:].partition("]")[0]
    return entry.partition(":")[0] if entry.count(":") == 1 else entry


def locked_out(request: HttpRequest, *_ignored: object) -> HttpResponse:
    reason = _("Too many wrong passwords. Wait %(minutes)d minutes, or ask an administrator to unlock the account.")
    return refusal(request, reason % {"minutes": settings.AXES_COOLOFF_TIME.total_seconds() // 60}, 429)
