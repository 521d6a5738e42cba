"""Whose account an outside identity is: the one that it had, one that the operator's rule names, or a new one."""

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import Group, User
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from lineside.accounts.factors.checking import locked_safeguard
from lineside.accounts.history import note_change
from lineside.accounts.provider import claims as read
from lineside.accounts.provider.claims import Claims
from lineside.accounts.provider.configuration import Provider
from lineside.accounts.provider.placing import place_by_claims
from lineside.accounts.provider.protocol import NotSignedIn
from rulebook.access import Actor, require
from rulebook.models import Staff

LONGEST_SUBJECT = 191


def account_for(claims: Claims, provider: Provider) -> User:
    """Also brings its groups, roles and areas up to date."""
    _refuse_incomplete(claims, provider)
    is_admitted = not provider.admits or read.meets(claims, provider.admits)
    try:
        with transaction.atomic():
            known = SocialAccount.objects.select_for_update().filter(provider=provider.issuer, uid=claims["sub"])
            identity = known.first() or (_first_visit(claims, provider) if is_admitted else None)
            if identity and identity.user.is_active:  # also if not admitted, as their password may still work
                place_by_claims(identity, claims, provider)
    except IntegrityError as error:
        raise NotSignedIn(_("You were signing in twice at once. Try again."), str(error)) from error
    if not identity or not is_admitted:
        reason = _("%(provider)s has not given you access to Lineside. Ask an administrator.")
        raise NotSignedIn(reason % {"provider": provider.name}, f"{claims['sub']} does not meet LINESIDE_OIDC_ADMIT")
    _refuse_deactivated(user := identity.user)
    return user


@transaction.atomic
def detach(user: User, *, by: Actor) -> bool:
    """False if it was joined to none. It ends the account's sessions, which may be the wrong person's."""
    administrator = require(by, "auth.change_user")
    count, _kinds = SocialAccount.objects.filter(user=user).delete()
    if count:
        safeguard = locked_safeguard(user)
        safeguard.resets += 1
        safeguard.save()
        note_change(user, "Detached the outside identity.", by=administrator)
    return bool(count)


def _refuse_incomplete(claims: Claims, provider: Provider) -> None:
    reason = _("%(provider)s did not say enough about you. Tell an administrator: the cause is in the server’s log.")
    reason %= {"provider": provider.name}
    if not 0 < len(subject := read.text_of(claims, "sub")) <= LONGEST_SUBJECT or subject != claims["sub"]:
        raise NotSignedIn(reason, "the claim sub is missing, or is not a short text")
    for rule in (*provider.translations.values(), provider.admits):
        if rule and read.is_withheld(claims, rule.claim):
            raise NotSignedIn(reason, f"the claim {rule.claim} of {subject} is too long for the token: send fewer")


def _first_visit(claims: Claims, provider: Provider) -> SocialAccount:
    name, address = read.name_of(claims, provider.username_claim), read.verified_address(claims)
    who = f"{claims['sub']} (name: {name or 'none'}; verified address: {address or 'none'})"
    namesakes = User.objects.filter(username__iexact=name)
    at_address = User.objects.filter(email__iexact=address).exclude(email="")
    by_rule = {"username": namesakes, "verified-email": at_address}.get(provider.join, User.objects.none())
    # A database's idea of "the same but for case" takes in look-alikes, such as a dotless i.
    field, wanted = ("username", name) if provider.join == "username" else ("email", address)
    matches = [user for user in by_rule.select_for_update() if _same(getattr(user, field), wanted)]
    if len(matches) == 1:
        _refuse_deactivated(user := matches[0])
        if user.is_superuser or SocialAccount.objects.filter(user=user, provider=provider.issuer).exists():
            raise _not_joined(provider, f"{who} matches {user}, which is a superuser or has another identity")
        note_change(user, f"Joined to {claims['sub']} at {provider.issuer}, by the rule “{provider.join}”.")
    elif taken := User.objects.filter(Q(pk__in=namesakes) | Q(pk__in=at_address)).first():
        raise _not_joined(provider, f"{who} resembles {taken}, but LINESIDE_OIDC_JOIN names no one account")
    else:
        user = _new_account(claims, provider, name, who)
    return SocialAccount.objects.create(user=user, provider=provider.issuer, uid=claims["sub"])


def _new_account(claims: Claims, provider: Provider, name: str, who: str) -> User:
    reason = _("%(provider)s knows you, but you have no account here. Ask an administrator for one.")
    reason %= {"provider": provider.name}
    if not provider.makes_accounts:
        raise NotSignedIn(reason, f"{who} matches no account, and LINESIDE_OIDC_NEW_ACCOUNTS is off")
    first_name, last_name = (read.text_of(claims, claim)[:150] for claim in ("given_name", "family_name"))
    last_name = last_name or ("" if first_name else read.text_of(claims, "name")[:150])
    user = User(username=name, email=read.verified_address(claims), first_name=first_name, last_name=last_name)
    user.set_unusable_password()
    try:
        user.full_clean()
    except ValidationError as error:
        raise NotSignedIn(reason, f"{who} makes no account; see LINESIDE_OIDC_USERNAME_CLAIM: {error}") from error
    user.save()
    user.groups.set(Group.objects.filter(name="reader"))
    Staff.objects.create(user=user)
    note_change(user, f"Made for {claims['sub']} at {provider.issuer}.")
    return user


def _same(one: str, other: str) -> bool:
    return one.lower() == other.lower() and one.upper() == other.upper()


def _refuse_deactivated(user: User) -> None:
    if not user.is_active:
        raise NotSignedIn(_("Your account has been deactivated. Ask an administrator."), f"{user} is deactivated")


def _not_joined(provider: Provider, cause: str) -> NotSignedIn:
    reason = _(
        "There is an account with your name or address, but it is not joined to %(provider)s. "
        "Sign in with its password, or ask an administrator."
    )
    return NotSignedIn(reason % {"provider": provider.name}, cause)
