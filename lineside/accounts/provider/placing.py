"""Giving an account the groups, roles and areas that its claims name, and taking away those that they no longer do."""

import logging
from typing import Any

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import Group

from lineside.accounts.history import note_change
from lineside.accounts.provider.claims import Claims, translated
from lineside.accounts.provider.configuration import KINDS, Provider
from rulebook.content import fold
from rulebook.models import Area, Staff
from rulebook.rights.recording import note_groups
from rulebook.roles import merged_role_ids, role_spellings

logger = logging.getLogger(__name__)


def place_by_claims(identity: SocialAccount, claims: Claims, provider: Provider) -> None:
    """The provider decides what the settings name, and what it gave before. The rest is the administrators'."""
    user, given = identity.user, {}
    staff, _ = Staff.objects.get_or_create(user=user)
    holdings: dict[str, Any] = {"groups": user.groups, "roles": staff.roles, "areas": staff.areas}
    groups_before = set(user.groups.values_list("pk", flat=True))
    for kind, translation in provider.translations.items():
        known, names = _known(kind), translated(claims, translation)
        if unknown := [name for name in names if fold(name) not in known]:
            logger.warning("The claims of %s name %s that do not exist here: %r", user, kind, unknown[:20])
        wanted = {known[fold(name)] for name in names if fold(name) in known}
        listed = {known.get(fold(ours)) for _, ours in translation.pairs}
        became = merged_role_ids() if kind == "roles" else {}
        earlier = {became.get(pk, pk) for pk in identity.extra_data.get(kind, ())}
        held = set(holdings[kind].all())
        gone = {one for one in held - wanted if not translation.pairs or one in listed or one.pk in earlier}
        holdings[kind].remove(*gone)
        holdings[kind].add(*wanted)
        for verb, changed in (("gave", wanted - held), ("took away", gone)):
            if changed:
                note_change(user, f"{provider.name} {verb} {kind}: {', '.join(sorted(map(str, changed)))}.")
        given[kind] = sorted(one.pk for one in wanted)
    note_groups(user, groups_before, by=None, reason="OpenID Connect")
    identity.extra_data = given  # neither claims nor tokens are stored
    identity.save()


def unknown_names(provider: Provider) -> list[str]:
    """Those that the settings give, and that no group, role or area has."""
    known = {kind: _known(kind) for kind in KINDS}
    named = ((kind, ours) for kind, translation in provider.translations.items() for _, ours in translation.pairs)
    return sorted({ours for kind, ours in named if fold(ours) not in known[kind]})


def _known(kind: str) -> dict[str, Any]:
    if kind == "roles":
        return {spelling: role for spelling, (role, _) in role_spellings().items()}
    return {fold(one.name): one for one in (Group.objects.all() if kind == "groups" else Area.objects.all())}
