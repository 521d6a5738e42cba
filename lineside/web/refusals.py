"""Turns a refusal that no view handled into a page that says why."""

import logging

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db import DataError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from lineside.web.errors import refusal
from rulebook.refusals import Refused

logger = logging.getLogger(__name__)


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, PermissionDenied) and not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if isinstance(exception, Refused):
            return refusal(request, str(exception), 400)
        if isinstance(exception, OverflowError | DataError):  # how SQLite and PostgreSQL reject a value
            logger.warning("A value was out of range at %r: %s", request.path, exception)
            return refusal(request, _("A number, date or text in the request is too large."), 400)
        if isinstance(exception, OperationalError):
            logger.error("The database failed at %r", request.path, exc_info=exception)
            reason = _("It is busy, full or out of reach. Try again, and tell an administrator if this goes on.")
            return refusal(request, reason, 503)
        return None
