"""Putting right a role that was made by mistake: merging it into another, or removing it."""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from rulebook.access import Actor, require
from rulebook.content import fold
from rulebook.history import save_with_history, signed
from rulebook.languages.saying import say
from rulebook.models import Book, Edition, Role, RuleVersion
from rulebook.models.editions import new_stamp
from rulebook.models.late_notices import ProposedNotice
from rulebook.models.role_mergers import RoleMerger
from rulebook.refusals import Refused
from rulebook.roles import merged_role_ids, role_spellings
from rulebook.sealing import seal


@dataclass(frozen=True)
class Uses:
    books: list[Book]  # in which any edition or draft names it
    people: int
    notices: int  # late notices that wait for approval

    def __bool__(self) -> bool:
        return bool(self.books or self.people or self.notices)


def uses_of(role: Role) -> Uses:
    """A rule for "All" and a role has the role's name but not its id, so the names are what is looked for."""
    names = {name for name, (named, _) in role_spellings().items() if named == role}
    ids = {role.pk, *(former for former, into in merged_role_ids().items() if into == role.pk)}
    rows = RuleVersion.objects.values_list("edition__book_id", "roles", "role_ids").distinct()
    book_ids = {pk for pk, printed, own in rows if names.intersection(map(fold, printed)) or ids.intersection(own)}
    waiting = ProposedNotice.objects.filter(rule=None).values_list("roles", flat=True)
    notices = sum(bool(names.intersection(map(fold, printed))) for printed in waiting)
    return Uses(list(Book.objects.filter(pk__in=book_ids)), role.staff.count(), notices)


@transaction.atomic
def merge_role(role: Role, into: Role, *, by: Actor) -> None:
    """Its people, names and rules become those of `into`. No edition is rewritten: each prints the name that it had."""
    user = require(by, "rulebook.administer")
    if role == into:
        raise Refused(say("Choose another role than %(role)s to merge it into.", role=role))
    role, into = _locked(role, into)
    books = uses_of(role).books
    merger = RoleMerger.objects.create(
        former_id=role.pk, former_name=role.name, into_id=into.pk, into_name=into.name, by=user
    )
    into.staff.add(*role.staff.all())
    into.aliases = [*into.aliases, role.name, *role.aliases]
    save_with_history(into, user, f"{role} was merged into it.")
    signed(role, user, f"Merged into {into}.").delete()
    # Each now reads differently for a role, so its caches and the copies on devices must go. No seal covers a stamp.
    for pk in Edition.objects.filter(book__in=books).values_list("pk", flat=True):
        QuerySet(Edition).filter(pk=pk).update(stamp=new_stamp())
    seal([merger])


@transaction.atomic
def remove_role(role: Role, *, by: Actor) -> None:
    user = require(by, "rulebook.administer")
    [role] = _locked(role)
    if uses_of(role):
        raise Refused(
            say("%(role)s is in use, so it cannot be removed. Merge it into another role instead.", role=role)
        )
    signed(role, user, "Removed: nothing used it.").delete()


def _locked(*roles: Role) -> list[Role]:
    """Roles are shared, so no book may be given a rule for one of them meanwhile."""
    for book in Book.objects.order_by("pk"):
        book.locked()
    stored = Role.objects.select_for_update().in_bulk([role.pk for role in roles])
    if gone := [role for role in roles if role.pk not in stored]:
        raise Refused(say("%(role)s has been merged or removed meanwhile.", role=gone[0]))
    return [stored[role.pk] for role in roles]
