"""Loading staff from a list, and changing one person's roles and areas."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group, User
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from rulebook.access import Actor
from rulebook.content import fold
from rulebook.files.places import say_place
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import joined, reason_of
from rulebook.languages.saying import say
from rulebook.models import Area, Role, Staff
from rulebook.refusals import Refused
from rulebook.rights.recording import Right, group_changes, lock_rights, record
from rulebook.roles import area_named, resolve_roles, role_spellings
from rulebook.staff.invitations import mail_invitations
from rulebook.staff.keepers import kept_by, require_keeper
from rulebook.staff.lists import Known, Person, in_place, read_staff_list

BATCH = 900


@dataclass
class Loaded:
    added: list[User] = field(default_factory=list)
    updated: int = 0
    unchanged: int = 0
    remarks: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return say(
            "%(added)s added, %(updated)s updated, %(unchanged)s unchanged.",
            added=grouped(len(self.added)),
            updated=grouped(self.updated),
            unchanged=grouped(self.unchanged),
        )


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
    user, own_areas = require_keeper(by)
    add_roles = add_roles and own_areas is None
    groups = {fold(group.name): group.pk for group in Group.objects.order_by("name")}
    known = Known(None if add_roles else role_spellings(), {fold(area.name) for area in Area.objects.all()}, groups)
    people, remarks = read_staff_list(data, filename, known, encoding)
    try:
        with transaction.atomic():
            loaded = _store(people, groups, user, own_areas)
            mail_invitations([person.pk for person in loaded.added], by=by)
            transaction.set_rollback(dry_run)
    except IntegrityError:
        raise Refused(
            say("Nobody was loaded: someone else added the same people meanwhile. Load the list again.")
        ) from None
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
    user, own_areas = require_keeper(by)
    area_ids = {area.pk for area in areas}
    if own_areas is not None:
        if not kept_by(by).filter(pk=person.pk).exists():
            raise PermissionDenied(say("Only an administrator may change %(name)s.", name=person))
        held = set(Area.objects.filter(staff=person.pk).values_list("pk", flat=True))
        area_ids = _within(own_areas, area_ids, held)
    if person.is_active != is_active:
        if person == user or _outranks(person, user):
            raise Refused(
                say("You cannot close or reopen the account %(name)s. Ask another administrator.", name=person)
            )
        person.is_active = is_active
        person.save(update_fields=["is_active"])
    staff, _ = Staff.objects.get_or_create(user=person)
    if needs_no_briefings is not None:
        staff.needs_briefings = not needs_no_briefings
        staff.save()
    staff.roles.set(roles)
    staff.areas.set(area_ids)


def _within(own: frozenset[int], wanted: set[int], held: set[int]) -> set[int]:
    """The areas that a manager gives someone, with those of other managers that the person has already."""
    if not wanted <= own | held:
        raise Refused(say("You can place people only in your own areas."))
    if not (areas := wanted | (held - own)):
        raise Refused(say("Give at least one of your areas. Only an administrator can leave someone with none."))
    return areas


def _areas_given_by_manager(
    accounts: Mapping[int, Person], added: set[int], own: frozenset[int]
) -> dict[int, set[int]]:
    """A manager's list makes no area and gives no permission."""
    areas, held, given = {fold(area.name): area.pk for area in Area.objects.all()}, defaultdict(set), {}
    for staff_id, area_id in Staff.areas.through.objects.values_list("staff_id", "area_id"):
        held[staff_id].add(area_id)
    for pk, person in accounts.items():
        if any(fold(name) != "reader" for name in person.groups):
            raise _nobody_loaded(person, say("only an administrator may put people in groups."))
        if person.areas is not None or pk in added:
            try:
                given[pk] = _within(own, {areas.get(fold(name), 0) for name in person.areas or ()}, held[pk])
            except Refused as refusal:
                raise _nobody_loaded(person, reason_of(refusal)) from None
    return given


def _nobody_loaded(person: Person, why: str) -> Refused:
    return Refused(joined([say("Nobody was loaded."), in_place(person.place, why)]))


def _store(
    people: list[Person], groups: Mapping[str, int], by: User | None, own_areas: frozenset[int] | None
) -> Loaded:
    loaded = Loaded()
    kept = None if own_areas is None else set(kept_by(by).values_list("pk", flat=True))
    accounts, changed = _store_accounts(people, loaded, by, kept)
    added = {account.pk for account in loaded.added}
    given = {} if own_areas is None else _areas_given_by_manager(accounts, added, own_areas)
    placed = set(Staff.objects.values_list("pk", flat=True))
    Staff.objects.bulk_create([Staff(user_id=pk) for pk in accounts if pk not in placed], BATCH)

    spellings = role_spellings()
    areas = {fold(area.name): area.pk for area in Area.objects.all()}
    for name in dict.fromkeys(name for person in people for name in person.roles or ()):
        if fold(name) not in spellings:
            resolve_roles([name], spellings, by)
            loaded.remarks.append(say("New role: %(name)s.", name=name))
    for name in dict.fromkeys(name for person in people for name in person.areas or ()):
        if fold(name) not in areas:
            areas[fold(name)] = area_named(name).pk
            loaded.remarks.append(say("New area: %(name)s.", name=name))

    roles_of = {pk: {spellings[fold(n)][0].pk for n in p.roles} for pk, p in accounts.items() if p.roles is not None}
    areas_of = {pk: {areas[fold(n)] for n in p.areas} for pk, p in accounts.items() if p.areas is not None}
    groups_of = {pk: {groups[fold(name)] for name in person.groups} for pk, person in accounts.items()}
    for account in loaded.added if "reader" in groups else ():
        groups_of[account.pk].add(groups["reader"])
    if by and own_areas is not None:  # an account that a manager makes reads no book that they cannot
        own_groups = set(by.groups.values_list("pk", flat=True))
        groups_of = {pk: groups_of[pk] & own_groups for pk in added}
    _record_groups(groups_of, {groups.get("reader", 0): added}, by)
    changed |= _link(Staff.roles.through, "staff_id", "role_id", roles_of)
    changed |= _link(Staff.areas.through, "staff_id", "area_id", areas_of | given)
    changed |= _link(User.groups.through, "user_id", "group_id", groups_of, only_add=True)
    loaded.updated = len(changed - added)
    loaded.unchanged = len(people) - len(loaded.added) - loaded.updated
    return loaded


def _record_groups(wanted: Mapping[int, set[int]], usual: Mapping[int, set[int]], by: User | None) -> None:
    """`usual` are the members, by group, whose joining is no news."""
    held = set(User.groups.through.objects.values_list("user_id", "group_id"))
    new = [(pk, i) for pk, ids in wanted.items() for i in ids if (pk, i) not in held and pk not in usual.get(i, ())]
    if new:
        lock_rights()
        users, members = User.objects.only("username").in_bulk({pk for pk, _ in new}), defaultdict(list)
        for pk, group_id in new:
            members[group_id].append(users[pk])
        record(group_changes(Right.JOINED, members), by)


def _store_accounts(
    people: list[Person], loaded: Loaded, by: User | None, kept: set[int] | None
) -> tuple[dict[int, Person], set[int]]:
    """Each person by the id of their account, and the accounts whose name or address changed.

    `kept` are those that a manager may change, but for their address: a new one would let in whoever owns it.
    """
    everyone = list(User.objects.all())
    by_name = {fold(account.username): account for account in everyone}
    by_address = {fold(account.email): account for account in everyone}
    pairs, changed, no_password = [], [], make_password(None)
    for person in people:
        address = fold(person.details.get("email", ""))
        account = by_name.get(fold(person.username)) or (
            by_address.get(address) if address == fold(person.username) else None
        )
        if account and kept is not None:
            if account.pk not in kept:
                raise _nobody_loaded(person, say("only an administrator may change %(name)s.", name=person.username))
            if "email" in _differences(account, person.details):
                raise _nobody_loaded(person, say("only an administrator may change an e-mail address."))
        if account is None:
            account = User(username=person.username, password=no_password, date_joined=timezone.now(), **person.details)
            loaded.added.append(account)
        elif details := _differences(account, person.details):
            if _outranks(account, by):
                raise _nobody_loaded(person, say("only a superuser may change %(name)s.", name=account))
            vars(account).update(details)
            changed.append(account)
        pairs.append((account, person))
    User.objects.bulk_create(loaded.added, BATCH)
    for account in changed:
        account.save(update_fields=["first_name", "last_name", "email"])
    accounts: dict[int, Person] = {}
    for account, person in pairs:
        if (first := accounts.setdefault(account.pk, person)) is not person:
            raise _nobody_loaded(
                person, say("%(name)s is in %(place)s too.", name=account, place=say_place(first.place))
            )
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
