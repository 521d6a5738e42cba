"""What a session remembers of how it was signed in. One from release 1.0.0 remembers nothing."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils import timezone

from lineside.models import Safeguard

SIGNED_IN_AT, RESETS, HAS_PASSED, BY_PROVIDER = "signed_in_at", "factor_resets", "passed_second_factor", "by_provider"
APP_SECRET = "new_app_secret"  # while an authenticator app is being set up
FRESH = timedelta(minutes=15)


def note_sign_in(request: HttpRequest, user: User, **signal: Any) -> None:
    """Every way of signing in comes through here, and none brings the second factor with it."""
    resets = Safeguard.objects.filter(user=user).values_list("resets", flat=True).first() or 0
    now = timezone.now().timestamp()
    request.session.update({SIGNED_IN_AT: now, RESETS: resets, HAS_PASSED: False, BY_PROVIDER: False})
    request.session.pop(APP_SECRET, None)
    vars(request)["has_just_signed_in"] = True


def note_second_factor(request: HttpRequest) -> None:
    request.session.cycle_key()  # whoever copied the cookie earlier does not pass with it
    request.session[HAS_PASSED] = True


def is_fresh(request: HttpRequest) -> bool:
    """A screen that was left signed in must not be enough to change how the account is protected."""
    return bool(timezone.now().timestamp() - request.session.get(SIGNED_IN_AT, 0) < FRESH.total_seconds())
