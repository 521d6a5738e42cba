"""Reads the rights from their record, and the accounts that are put to them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet

from rulebook.library import RIGHTS_STAMP, Shelf
from rulebook.models.late_notices import NoticeBook
from rulebook.models.rights import RightsChange
from rulebook.rights.reach import BOOK_RIGHTS, Account, Circle, Oversight, Rights

Right = RightsChange.Right


def current_rights() -> Rights:
    with connection.cursor() as cursor:  # every operation asks, and a queryset costs five times the query
        cursor.execute(RIGHTS_STAMP)
        row = cursor.fetchone()
    return _with_notice_books(_stamped(row[0] if row else None))


def rights_over(shelves: Sequence[Shelf]) -> Rights:
    """As they were when the shelves were fetched, at the cost of no query. It answers for those books only."""
    rights = _stamped(vars(shelves[0].book)["rights_stamp"] if shelves else None)
    if not rights.books:
        return rights
    return replace(rights, follows={shelf.book.pk: shelf.notices_for for shelf in shelves if shelf.notices_for})


def rights_at(moment: datetime) -> Rights:
    return _with_notice_books(_worked_out(RightsChange.objects.filter(at__lte=moment)))


def accounts_of(users: QuerySet[User]) -> dict[int, Account]:
    """In one query, however many they are."""
    groups: dict[int, set[int]] = defaultdict(set)
    permissions: dict[int, set[str]] = defaultdict(set)
    superusers = {}
    rows = User.objects.filter(pk__in=users.values("pk")).values_list(
        "pk", "is_superuser", "groups", "groups__permissions__codename", "user_permissions__codename"
    )
    for pk, is_superuser, group, *held in rows:
        superusers[pk] = is_superuser
        groups[pk].update(filter(None, [group]))
        permissions[pk].update(filter(None, held))
    return {pk: Account(pk, frozenset(groups[pk]), frozenset(permissions[pk]), superusers[pk]) for pk in superusers}


def account_of(user_id: int | None) -> Account:
    return accounts_of(User.objects.filter(pk=user_id)).get(user_id, Account()) if user_id else Account()


def _with_notice_books(rights: Rights) -> Rights:
    return replace(rights, follows=dict(NoticeBook.objects.values_list("book", "main"))) if rights.books else rights


@lru_cache(maxsize=4)
def _stamped(stamp: str | None) -> Rights:
    return _worked_out(RightsChange.objects.all()) if stamp else Rights()


def _worked_out(changes: QuerySet[RightsChange]) -> Rights:
    rows = changes.exclude(right__in=[Right.JOINED, Right.LEFT]).order_by("pk")
    last = {(right, pk): limit for right, pk, limit in rows.values_list("right", "subject_id", "limit")}
    books: dict[int, dict[str, Circle]] = defaultdict(dict)
    oversights, posts = {}, {}
    for (right, pk), limit in last.items():
        if limit is None:
            continue
        if right in BOOK_RIGHTS:
            books[pk][right] = Circle(frozenset(limit["groups"]), frozenset(limit["people"]))
        elif right == Right.AREAS:
            oversights[pk] = Oversight(frozenset(limit["areas"]), limit["keeps_staff"])
        else:
            posts[pk] = frozenset(limit["posts"])
    return Rights(dict(books), oversights, posts)
