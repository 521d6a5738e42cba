"""Lines in an account's History at /admin/, and in the log, for what happens to it elsewhere."""

import logging

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User

logger = logging.getLogger(__name__)


def note_change(user: User, what: str, *, by: User | None = None) -> None:
    LogEntry.objects.log_actions((by or user).pk, User.objects.filter(pk=user.pk), CHANGE, what)
    logger.info("The account %s: %s", user, what)
