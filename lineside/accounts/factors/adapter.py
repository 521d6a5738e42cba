"""How allauth names an account to an authenticator, and stores an app's secret."""

import hashlib
from base64 import urlsafe_b64encode
from urllib.parse import urlsplit

from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from rulebook.refusals import Refused

ENCRYPTED = "fernet:"


class Unreadable(Refused):
    """The secret was stored under a key that the site no longer has."""


class Adapter(DefaultMFAAdapter):
    def get_totp_issuer(self) -> str:
        return "Lineside"

    def get_totp_label(self, user: User) -> str:
        return f"{user.username} ({urlsplit(settings.LINESIDE_URL).hostname})".replace(":", " ")

    def encrypt(self, text: str) -> str:
        return ENCRYPTED + _cipher().encrypt(text.encode()).decode() if settings.LINESIDE_SECOND_FACTOR_KEY else text

    def decrypt(self, encrypted_text: str) -> str:
        if not encrypted_text.startswith(ENCRYPTED):
            return encrypted_text
        try:
            return _cipher().decrypt(encrypted_text.removeprefix(ENCRYPTED)).decode()
        except InvalidToken:
            reason = _(
                "Your app’s codes cannot be checked, because the site’s key for them has changed. "
                "Use a recovery code or a passkey, and tell an administrator."
            )
            raise Unreadable(reason) from None


def encrypt_stored_secrets() -> None:
    """Those that were stored before the site had a key."""
    for app in Authenticator.objects.filter(type=Authenticator.Type.TOTP):
        if not app.data["secret"].startswith(ENCRYPTED):
            Authenticator.objects.filter(pk=app.pk).update(data={"secret": Adapter().encrypt(app.data["secret"])})


def _cipher() -> Fernet:
    return Fernet(urlsafe_b64encode(hashlib.sha256(settings.LINESIDE_SECOND_FACTOR_KEY.encode()).digest()))
