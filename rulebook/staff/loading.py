"""Loading staff from a list, and changing one person's roles and areas."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group, User
from django.db import IntegrityError, transaction
from django.utils import timezone

from rulebook.access import Actor, require
from rulebook.content import fold
from rulebook.models import Area, Role, Staff
from rulebook.refusals import Refused
from rulebook.roles import area_named, resolve_roles, role_spellings
from rulebook.staff.invitations import mail_invitations
from rulebook.staff.lists import Known, Person, read_staff_list

BATCH = 900


@dataclass
class Loaded:
    added: list[User] = field(default_factory=list)
    updated: int = 0
    unchanged: int = 0
    remarks: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{len(self.added):,} added, {self.updated:,} updated, {self.unchanged:,} unchanged."


def load_staff(
    data: bytes,
    filename: str,
    *,
    by: Actor,
    add_roles: bool = False,
    dry_run: bool = False,
    encoding: str | None = None,
) -> Loaded:
    """All or nothing. Someone already here is updated, and someone whom the list leaves out is left alone."""
    user = require(by, "rulebook.administer")
    groups = {fold(group.name): group.pk for group in Group.objects.order_by("name")}
    known = Known(None if add_roles else role_spellings(), {fold(area.name) for area in Area.objects.all()}, groups)
    people, remarks = read_staff_list(data, filename, known, encoding)
    try:
        with transaction.atomic():
            loaded = _store(people, groups, user)
            mail_invitations([person.pk for person in loaded.added], by=by)
            transaction.set_rollback(dry_run)
    except IntegrityError:
        raise Refused("Nobody was loaded: someone else added the same people meanwhile. Load the list again.") from None
    loaded.remarks += remarks
    return loaded


@transaction.atomic
def place_person(
    person: User,
    roles: Iterable[Role],
    areas: Iterable[Area],
    *,
    is_active: bool,
    by: Actor,
    needs_no_briefings: bool | None = None,
) -> None:
    user = require(by, "rulebook.administer")
    if person.is_active != is_active:
        if person == user or _outranks(person, user):
            raise Refused(f"You cannot close or reopen the account {person}. Ask another administrator.")
        person.is_active = is_active
        person.save(update_fields=["is_active"])
    staff, _ = Staff.objects.get_or_create(user=person)
    if needs_no_briefings is not None:
        staff.needs_briefings = not needs_no_briefings
        staff.save()
    staff.roles.set(roles)
    staff.areas.set(areas)


def _store(people: list[Person], groups: Mapping[str, int], by: User | None) -> Loaded:
    loaded = Loaded()
    accounts, changed = _store_accounts(people, loaded, by)
    placed = set(Staff.objects.values_list("pk", flat=True))
    Staff.objects.bulk_create([Staff(user_id=pk) for pk in accounts if pk not in placed], BATCH)

    spellings = role_spellings()
    areas = {fold(area.name): area.pk for area in Area.objects.all()}
    for name in dict.fromkeys(name for person in people for name in person.roles or ()):
        if fold(name) not in spellings:
            resolve_roles([name], spellings, by)
            loaded.remarks.append(f"New role: {name}.")
    for name in dict.fromkeys(name for person in people for name in person.areas or ()):
        if fold(name) not in areas:
            areas[fold(name)] = area_named(name).pk
            loaded.remarks.append(f"New area: {name}.")

    roles_of = {pk: {spellings[fold(n)][0].pk for n in p.roles} for pk, p in accounts.items() if p.roles is not None}
    areas_of = {pk: {areas[fold(n)] for n in p.areas} for pk, p in accounts.items() if p.areas is not None}
    groups_of = {pk: {groups[fold(name)] for name in person.groups} for pk, person in accounts.items()}
    for account in loaded.added if "reader" in groups else ():
        groups_of[account.pk].add(groups["reader"])
    changed |= _link(Staff.roles.through, "staff_id", "role_id", roles_of)
    changed |= _link(Staff.areas.through, "staff_id", "area_id", areas_of)
    changed |= _link(User.groups.through, "user_id", "group_id", groups_of, only_add=True)
    loaded.updated = len(changed - {account.pk for account in loaded.added})
    loaded.unchanged = len(people) - len(loaded.added) - loaded.updated
    return loaded


def _store_accounts(people: list[Person], loaded: Loaded, by: User | None) -> tuple[dict[int, Person], set[int]]:
    """Each person by the id of their account, and the accounts whose name or address changed."""
    everyone = list(User.objects.all())
    by_name = {fold(account.username): account for account in everyone}
    by_address = {fold(account.email): account for account in everyone}
    pairs, changed, no_password = [], [], make_password(None)
    for person in people:
        address = fold(person.details.get("email", ""))
        account = by_name.get(fold(person.username)) or (
            by_address.get(address) if address == fold(person.username) else None
        )
        if account is None:
            account = User(username=person.username, password=no_password, date_joined=timezone.now(), **person.details)
            loaded.added.append(account)
        elif details := _differences(account, person.details):
            if _outranks(account, by):
                raise Refused(f"Nobody was loaded. In {person.place}: only a superuser may change {account}.")
            vars(account).update(details)
            changed.append(account)
        pairs.append((account, person))
    User.objects.bulk_create(loaded.added, BATCH)
    for account in changed:
        account.save(update_fields=["first_name", "last_name", "email"])
    accounts: dict[int, Person] = {}
    for account, person in pairs:
        if (first := accounts.setdefault(account.pk, person)) is not person:
            raise Refused(f"Nobody was loaded. In {person.place}: {account} is in {first.place} too.")
    return accounts, {account.pk for account in changed}


def _differences(account: User, details: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in details.items() if getattr(account, name) != value}


def _link(table: Any, owner: str, other: str, wanted: Mapping[int, set[int]], only_add: bool = False) -> set[int]:
    """Brings a many-to-many table to `wanted` for the people in it. Returns those for whom that is a change."""
    held: dict[int, dict[int, int]] = defaultdict(dict)
    for pk, owner_id, other_id in table.objects.values_list("pk", owner, other):
        held[owner_id][other_id] = pk
    new = [(owner_id, i) for owner_id, ids in wanted.items() for i in ids - held[owner_id].keys()]
    gone = [(owner_id, i) for owner_id, ids in wanted.items() for i in held[owner_id].keys() - ids if not only_add]
    table.objects.bulk_create([table(**{owner: owner_id, other: i}) for owner_id, i in new], BATCH)
    for start in range(0, len(gone), BATCH):
        table.objects.filter(pk__in=[held[owner_id][i] for owner_id, i in gone[start : start + BATCH]]).delete()
    return {owner_id for owner_id, _ in (*new, *gone)}


def _outranks(account: User, by: User | None) -> bool:
    return account.is_superuser and by is not None and not by.is_superuser
