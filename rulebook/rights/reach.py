"""How far does this account's permission reach? The one model behind every check. It knows nothing of Django.

Groups give permissions, and what is set here narrows them: to some books, to the staff of some areas, to some posts.
Where nothing is set, a permission reaches everywhere.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

READ, WRITE, APPROVE = BOOK_RIGHTS = ("read", "write", "approve")
PERMISSIONS = {WRITE: "write_edition", APPROVE: "approve_edition"}
OF_EDITORS = ("see_drafts", "publish_edition")  # these go with writing or approving


@dataclass(frozen=True)
class Account:
    """`Account()` is a stranger. Permissions are named without their app."""

    id: int = 0
    groups: frozenset[int] = frozenset()
    permissions: frozenset[str] = frozenset()
    is_superuser: bool = False

    def holds(self, permission: str) -> bool:
        return self.is_superuser or permission in self.permissions


@dataclass(frozen=True)
class Circle:
    """Those to whom one right in one book is limited."""

    groups: frozenset[int] = frozenset()
    people: frozenset[int] = frozenset()

    def __contains__(self, account: Account) -> bool:
        return account.id in self.people or not self.groups.isdisjoint(account.groups)


@dataclass(frozen=True)
class Oversight:
    """The areas to whose staff a manager is limited, and whether they may also edit and import those."""

    areas: frozenset[int]
    keeps_staff: bool = False


@dataclass(frozen=True)
class Rights:
    books: Mapping[int, Mapping[str, Circle]] = field(default_factory=dict)
    oversights: Mapping[int, Oversight] = field(default_factory=dict)  # by account
    posts: Mapping[int, frozenset[int]] = field(default_factory=dict)  # by account
    follows: Mapping[int, int] = field(default_factory=dict)  # a book of late notices has its main book's rights

    def circles(self, book_id: int) -> Mapping[str, Circle]:
        return self.books.get(self.follows.get(book_id, book_id), {})

    def readers(self, book_id: int) -> Circle | None:
        """None: everyone. Whoever is named to write or approve reads too."""
        if READ not in (circles := self.circles(book_id)):
            return None
        groups = frozenset(group for circle in circles.values() for group in circle.groups)
        return Circle(groups, frozenset(person for circle in circles.values() for person in circle.people))

    def reads(self, account: Account, book_id: int) -> bool:
        """It is one of its `readers`, or an administrator, who could name themselves."""
        circles = self.circles(book_id)
        return READ not in circles or account.holds("administer") or any(account in each for each in circles.values())

    def allows(self, account: Account, permission: str, book_id: int) -> bool:
        """`permission` is one that a group gives, or READ."""
        if permission == READ:
            return self.reads(account, book_id)
        if not (account.holds(permission) and self.reads(account, book_id)):
            return False
        circles = self.circles(book_id)
        if account.is_superuser or not circles.keys() & PERMISSIONS.keys():
            return True
        if permission in OF_EDITORS:
            return any(self.allows(account, needed, book_id) for needed in PERMISSIONS.values())
        return all(account in circles[right] for right in circles if PERMISSIONS.get(right) == permission)

    def closed_to(self, account: Account, permission: str = READ) -> frozenset[int]:
        """Among the books for which anything is set."""
        limited = (book_id for book_id in (*self.books, *self.follows) if self.circles(book_id))
        return frozenset(book_id for book_id in limited if not self.allows(account, permission, book_id))

    def is_open_to_readers_of(self, book_id: int, other_id: int) -> bool:
        """Whether words of the one book may stand in a file that all the other's readers share."""
        ours, theirs = self.readers(book_id), self.readers(other_id)
        return not ours or bool(theirs and theirs.groups <= ours.groups and theirs.people <= ours.people)

    def oversight(self, account: Account) -> Oversight | None:
        """None: all staff. An administrator could lift their own limit, so they have none."""
        return None if account.holds("administer") else self.oversights.get(account.id)

    def issues_at(self, account_id: int, post_id: int) -> bool:
        return account_id not in self.posts or post_id in self.posts[account_id]
