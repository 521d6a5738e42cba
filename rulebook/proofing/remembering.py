"""Notes in a draft's profile what its author decided about roles, so that the next edition is read in the same way."""

from collections.abc import Iterable

from django.db import transaction

from rulebook.access import Actor
from rulebook.content import fold
from rulebook.editing.labelling import set_roles
from rulebook.editing.selection import Seen, open_rules
from rulebook.editions import outline_of
from rulebook.models import Edition


@transaction.atomic
def return_roles_to_text(draft: Edition, seen: Seen, *, by: Actor) -> int:
    """A name that this leaves on no rule is no role of the book. Returns how many rules changed."""
    _, chosen = open_rules(draft, seen, by)
    count = set_roles(draft, seen, "to_text", by=by)
    left = {fold(role) for entry in outline_of(draft) for role in entry.content.roles}
    names = (role for entry in chosen for role in entry.content.roles)
    remember_roles(draft, [name for name in names if fold(name) not in left], are_roles=False)
    return count


def remember_roles(draft: Edition, names: Iterable[str], *, are_roles: bool) -> None:
    decided = {fold(name): name for name in names}
    into, out_of = ("roles", "not_roles") if are_roles else ("not_roles", "roles")
    for source in draft.sources.filter(profile__isnull=False).only("profile", "edition") if decided else ():
        profile = source.profile or {}
        for key in (into, out_of):
            profile[key] = [name for name in profile.get(key, ()) if fold(name) not in decided]
        profile[into] += decided.values()
        source.profile = profile
        source.save(update_fields=["profile"])
