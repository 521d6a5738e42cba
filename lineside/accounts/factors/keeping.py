"""Adding and removing one's own second factors, and what an administrator may do about other people's."""

from collections.abc import Iterable

from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP
from allauth.mfa.webauthn.internal import auth as webauthn
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

from lineside.accounts.creating import UNMISTAKABLE
from lineside.accounts.factors.checking import bare, locked_safeguard, passkey_answer, period_of, recovery_digest
from lineside.accounts.gate import standing_of
from lineside.accounts.history import note_change
from lineside.models import GuardedGroup, Safeguard
from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import one_line
from rulebook.refusals import Refused

RECOVERY_CODES = 10
PASSKEYS_AN_ACCOUNT = 10


def factors_of(user: User) -> QuerySet[Authenticator]:
    return Authenticator.objects.filter(user=user.pk).order_by("pk")


def recovery_codes_left(user: User) -> int:
    return len(Safeguard.objects.filter(user=user).values_list("recovery_digests", flat=True).first() or ())


@transaction.atomic
def add_app(user: User, secret: str, typed: str) -> list[str]:
    """Takes the place of an earlier app. Returns new recovery codes if they have none."""
    if not (period := period_of(bare(typed), secret)):
        raise Refused(_("That is not the code that the app should show. Check your phone’s clock, and try again."))
    safeguard = locked_safeguard(user)
    factors_of(user).filter(type=Authenticator.Type.TOTP).delete()
    TOTP.activate(user, secret)
    safeguard.last_period = period
    safeguard.save()
    note_change(user, "Added an authenticator app.")
    return [] if safeguard.recovery_digests else renew_recovery_codes(user)


@transaction.atomic
def add_passkey(user: User, name: str, answer: str) -> list[str]:
    """Returns new recovery codes if they have none."""
    safeguard, name = locked_safeguard(user), one_line(name)
    if not 0 < len(name) <= limits.NAME_CHARACTERS:
        raise Refused(_("A passkey needs a name of up to %(count)d characters.") % {"count": limits.NAME_CHARACTERS})
    if factors_of(user).filter(type=Authenticator.Type.WEBAUTHN).count() >= PASSKEYS_AN_ACCOUNT:
        raise Refused(_("An account may have %(count)d passkeys. Remove one first.") % {"count": PASSKEYS_AN_ACCOUNT})
    with passkey_answer(answer) as credential:
        webauthn.complete_registration(credential)
    webauthn.WebAuthn.add(user, name, credential)
    note_change(user, "Added a passkey.")
    return [] if safeguard.recovery_digests else renew_recovery_codes(user)


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    """Only their digests are stored, so they cannot be shown again."""
    safeguard = locked_safeguard(user)
    if not factors_of(user).exists():
        raise Refused(_("Add an authenticator app or a passkey first."))
    codes = ["-".join(get_random_string(4, UNMISTAKABLE) for _part in range(4)) for _code in range(RECOVERY_CODES)]
    safeguard.recovery_digests = [recovery_digest(code) for code in codes]
    safeguard.save()
    note_change(user, "Made recovery codes.")
    return codes


@transaction.atomic
def remove_factor(user: User, factor: Authenticator) -> None:
    safeguard = locked_safeguard(user)
    if not factors_of(user).exclude(pk=factor.pk).exists():
        if standing_of(user).must_have_factor:
            raise Refused(_("Your account must have a second factor. Add another before you remove this one."))
        safeguard.recovery_digests = []
        safeguard.save()
    factors_of(user).filter(pk=factor.pk).delete()
    note_change(user, "Removed a second factor.")


@transaction.atomic
def reset_second_factor(user: User, *, by: Actor) -> None:
    """It also ends their sessions, since the lost device may hold one."""
    administrator = require(by, "auth.change_user")
    if administrator and (administrator == user or (user.is_superuser and not administrator.is_superuser)):
        raise Refused(_("You cannot reset the second factor of %(name)s. Ask another administrator.") % {"name": user})
    resets = locked_safeguard(user).resets
    factors_of(user).delete()
    Safeguard(user=user, resets=resets + 1).save()
    what = "Reset the second factor." if administrator else "The second factor was reset from the command line."
    note_change(user, what, by=administrator)


@transaction.atomic
def require_second_factor(groups: Iterable[Group], *, by: Actor) -> None:
    """Of those groups, and of no others."""
    administrator, groups = require(by, "auth.change_user"), list(groups)
    GuardedGroup.objects.exclude(group__in=groups).delete()
    GuardedGroup.objects.bulk_create([GuardedGroup(group=group) for group in groups], ignore_conflicts=True)
    names = ", ".join(sorted(group.name for group in groups)) or "no group"
    if administrator:
        note_change(administrator, f"Required a second factor of: {names}.")
