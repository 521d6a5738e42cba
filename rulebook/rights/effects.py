"""What the rights come to, person by person: for the administrator's pages, and for the warning before a change."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.contrib.auth.models import User

from rulebook.briefings.syllabus import Syllabus
from rulebook.library import Shelf
from rulebook.models import Staff
from rulebook.rights.reach import BOOK_RIGHTS, PERMISSIONS, READ, Account, Rights
from rulebook.rights.stored import accounts_of
from rulebook.roles import merged_role_ids


@dataclass(frozen=True)
class Loss:
    """Someone who reads a book now, and would not."""

    book: str
    user_id: int
    name: str
    roles: tuple[str, ...]  # those of theirs that the book has rules for


def active_accounts() -> dict[int, Account]:
    return accounts_of(User.objects.filter(is_active=True))


def holders(rights: Rights, accounts: Mapping[int, Account], book_id: int) -> dict[str, list[int]]:
    """Who reads, writes and approves that book in effect."""
    return {
        right: [pk for pk, account in accounts.items() if rights.allows(account, PERMISSIONS.get(right, READ), book_id)]
        for right in BOOK_RIGHTS
    }


def names_by_id() -> dict[int, str]:
    rows = User.objects.values_list("pk", "username", "first_name", "last_name")
    return {pk: f"{full} ({name})" if (full := f"{first} {last}".strip()) else name for pk, name, first, last in rows}


def losses_of(shelf: Shelf, user_ids: set[int]) -> list[Loss]:
    """Those who work by the book come first. A book that names no role is for every role."""
    if not user_ids or not shelf.current_and_coming():
        return []
    merged = merged_role_ids()
    own = {merged.get(role_id, role_id) for role_id in Syllabus(shelf).role_ids}
    roles: dict[int, list[str]] = {pk: [] for pk in user_ids}
    held = Staff.roles.through.objects.order_by("role__name").values_list("staff_id", "role_id", "role__name")
    for pk, role_id, role in held:
        if pk in roles and (role_id in own or not own):
            roles[pk].append(role)
    names = names_by_id()
    losses = (Loss(shelf.book.code, pk, names[pk], tuple(roles[pk])) for pk in user_ids)
    return sorted(losses, key=lambda loss: (not loss.roles, loss.name.casefold()))
