"""Making, checking and revoking API tokens."""

import hashlib
import secrets

from django.db.models import QuerySet
from django.utils import timezone

from lineside.models import Token
from rulebook import limits
from rulebook.access import Actor, require_account
from rulebook.content import one_line
from rulebook.languages.saying import say
from rulebook.refusals import Refused

TOKENS_AN_ACCOUNT = 20


def live_tokens(by: Actor) -> QuerySet[Token]:
    return Token.objects.filter(user=require_account(by), revoked_at=None)


def create_token(name: str, *, may_write: bool = False, by: Actor) -> str:
    """Returns the secret, which cannot be shown again."""
    user, name = require_account(by), one_line(name)
    if not 0 < len(name) <= limits.NAME_CHARACTERS:
        raise Refused(say("A token needs a name of up to %(count)s characters.", count=limits.NAME_CHARACTERS))
    if live_tokens(by).count() >= TOKENS_AN_ACCOUNT:
        raise Refused(say("An account may have %(count)s tokens. Revoke one first.", count=TOKENS_AN_ACCOUNT))
    secret = f"lineside_{secrets.token_urlsafe(32)}"
    Token.objects.create(user=user, name=name, may_write=may_write, digest=_digest(secret))
    return secret


def revoke_token(token_id: int, *, by: Actor) -> bool:
    """False unless it was theirs, and live."""
    return bool(live_tokens(by).filter(pk=token_id).update(revoked_at=timezone.now()))


def find_token(secret: str) -> Token | None:
    usable = Token.objects.filter(revoked_at=None, user__is_active=True)
    return usable.select_related("user").filter(digest=_digest(secret)).first()


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add only delay.
    return hashlib.sha256(secret.encode()).hexdigest()
