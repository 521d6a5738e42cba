"""Checking a second factor, and locking out whoever guesses.

The count is the account's, from all addresses together: only someone who has the password can add to it. It is apart
from that of wrong passwords, which a right password or a reset link clears.
"""

import hashlib
import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal import auth as totp
from allauth.mfa.utils import decrypt
from allauth.mfa.webauthn.internal import auth as webauthn
from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from lineside.models import Safeguard
from rulebook.refusals import Refused

APP_DIGITS = 6

logger = logging.getLogger(__name__)


class LockedOut(Refused):
    pass


def check_code(user: User, typed: str) -> None:
    """One from the app, or a recovery code. Neither serves twice."""
    code = bare(typed)
    use = _use_app_code if len(code) == APP_DIGITS else _use_recovery_code
    if not _guess(user, lambda safeguard: use(safeguard, code)):
        raise Refused(_("That code is wrong, or has been used. Try the next one."))


def check_passkey(user: User, answer: str) -> None:
    def is_genuine(safeguard: Safeguard) -> bool:
        try:
            with passkey_answer(answer) as credential:
                webauthn.complete_authentication(user, credential).record_usage()
        except Refused:
            return False
        return True

    if not _guess(user, is_genuine):
        raise Refused(_("The passkey was not accepted. Try again."))


@contextmanager
def passkey_answer(answer: str) -> Iterator[Any]:
    """The libraries fail in many ways on an answer of the wrong shape."""
    try:
        yield json.loads(answer)
    except (ValidationError, ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
        raise Refused(_("The passkey was not accepted. Try again.")) from error


def period_of(code: str, secret: str) -> int:
    """The half minute, this one or a neighbour, in which an app shows that code. 0 if there is none."""
    shown = {n: totp.format_hotp_value(totp.hotp_value(secret, n)) for n in totp.yield_hotp_counters_from_time()}
    return max((period for period, right in shown.items() if constant_time_compare(code, right)), default=0)


def bare(typed: str) -> str:
    return "".join(filter(str.isalnum, typed)).lower()


def recovery_digest(code: str) -> str:
    # 79 random bits cannot be searched through, so a slow password hash would add only delay.
    return hashlib.sha256(bare(code).encode()).hexdigest()


def locked_safeguard(user: User) -> Safeguard:
    return Safeguard.objects.select_for_update().get_or_create(user=user)[0]


def _guess(user: User, is_right: Callable[[Safeguard], bool]) -> bool:
    with transaction.atomic():
        safeguard = locked_safeguard(user)
        _refuse_if_locked_out(safeguard)
        has_passed = is_right(safeguard)
        safeguard.wrong_guesses = 0 if has_passed else safeguard.wrong_guesses + 1
        safeguard.guessed_at = timezone.now()
        safeguard.save()
    if not has_passed:
        logger.warning("A wrong second factor for %s, number %d in a row.", user, safeguard.wrong_guesses)
        _refuse_if_locked_out(safeguard)
    return has_passed


def _refuse_if_locked_out(safeguard: Safeguard) -> None:
    wait, guessed_at = settings.AXES_COOLOFF_TIME, safeguard.guessed_at
    if safeguard.wrong_guesses >= settings.AXES_FAILURE_LIMIT and guessed_at and timezone.now() < guessed_at + wait:
        reason = _("Too many wrong codes. Wait %(minutes)d minutes, or ask an administrator to unlock the account.")
        raise LockedOut(reason % {"minutes": wait.total_seconds() // 60})


def _use_app_code(safeguard: Safeguard, code: str) -> bool:
    """allauth remembers used codes in the cache, which here is each process's own."""
    app = Authenticator.objects.filter(user=safeguard.pk, type=Authenticator.Type.TOTP).first()
    if not app or (period := period_of(code, decrypt(app.data["secret"]))) <= safeguard.last_period:
        return False
    safeguard.last_period = period
    app.record_usage()
    return True


def _use_recovery_code(safeguard: Safeguard, code: str) -> bool:
    if (digest := recovery_digest(code)) not in safeguard.recovery_digests:
        return False
    safeguard.recovery_digests.remove(digest)
    logger.warning("%s used a recovery code.", safeguard.user)
    return True
