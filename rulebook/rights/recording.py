"""Putting a change of rights on the record."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import Group, User
from django.db import transaction
from django.db.models import Q

from rulebook.languages.saying import say
from rulebook.models import Book
from rulebook.models.rights import RightsChange
from rulebook.refusals import Refused
from rulebook.rights.reach import Circle
from rulebook.rights.stored import current_rights
from rulebook.sealing import seal

Right = RightsChange.Right


def lock_rights() -> None:
    """Changes happen one after another, so that two administrators cannot each leave the other as the last."""
    Group.objects.select_for_update(no_key=True).order_by("pk").first()


def record(changes: Iterable[RightsChange], by: User | None, reason: str = "") -> None:
    """The caller holds the lock."""
    rows = list(changes)
    for row in rows:
        row.by, row.reason = by, reason
        row.save()
    if rows:
        seal(rows)


def circle_change(book: Book, right: str, circle: Circle | None) -> RightsChange:
    change = RightsChange(right=right, subject_id=book.pk, subject=book.code)
    if circle:
        change.limit = {kind: sorted(ids) for kind, ids in asdict(circle).items()}
        groups = Group.objects.filter(pk__in=circle.groups).order_by("name").values_list("name", flat=True)
        people = User.objects.filter(pk__in=circle.people).order_by("username").values_list("username", flat=True)
        change.names = [*groups, *people]
    return change


def person_change(person: User, right: str, limit: dict[str, Any] | None, names: Iterable[object]) -> RightsChange:
    named = sorted(map(str, names))
    return RightsChange(right=right, subject_id=person.pk, subject=person.username, limit=limit, names=named)


def group_changes(right: str, members: Mapping[int, Collection[User]]) -> list[RightsChange]:
    """`members` are those who joined or left, by the id of the group."""
    return [
        RightsChange(
            right=right,
            subject_id=group.pk,
            subject=group.name,
            limit={"people": sorted(person.pk for person in members[group.pk])},
            names=sorted(person.username for person in members[group.pk]),
        )
        for group in Group.objects.filter(pk__in=members).order_by("name")
    ]


@transaction.atomic
def note_groups(person: User, before: Collection[int], *, by: User | None, reason: str = "") -> None:
    """For whatever has changed an account's groups. `before` are the ids of those that it had."""
    now = set(person.groups.values_list("pk", flat=True))
    if now != set(before):
        lock_rights()
        joined = group_changes(Right.JOINED, {pk: [person] for pk in now.difference(before)})
        record([*joined, *group_changes(Right.LEFT, {pk: [person] for pk in set(before) - now})], by, reason)


def refuse_to_lose_last_administrator(person: User, groups: Iterable[Group]) -> None:
    """`groups` are those that the account is to have."""
    lock_rights()
    administers = Q(groups__permissions__codename="administer") | Q(user_permissions__codename="administer")
    active = User.objects.filter(administers | Q(is_superuser=True), is_active=True)
    stays = Group.objects.filter(pk__in=[group.pk for group in groups], permissions__codename="administer").exists()
    if not (stays or person.is_superuser) and set(active.values_list("pk", flat=True)) == {person.pk}:
        raise Refused(say("%(name)s is the last administrator. Make someone else one first.", name=person))


def pass_on_readers(original: Book, translation: Book, by: User | None) -> None:
    """A new translation says what its original says, so it starts with that book's readers."""
    if readers := current_rights().readers(original.pk):
        lock_rights()
        record([circle_change(translation, Right.READ, readers)], by)
