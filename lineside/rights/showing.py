"""A book's rights as they are set, beside what they come to."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.contrib.auth.models import Group
from django.utils.translation import gettext as _

from rulebook.languages.groups import group_name
from rulebook.models import Book
from rulebook.models.rights import RightsChange
from rulebook.rights.effects import active_accounts, holders, names_by_id
from rulebook.rights.reach import APPROVE, READ, WRITE, Circle
from rulebook.rights.stored import current_rights


@dataclass(frozen=True)
class ShownRight:
    right: str
    label: str
    unlimited: str  # who has it while nothing is set
    named: list[str]
    people: list[tuple[int, str]]  # who has it in effect
    unable: list[str]  # named, but they have left or no group gives them the permission


class Overview:
    """It makes the same few queries for any number of books and people."""

    def __init__(self) -> None:
        self.rights, self.accounts, self.names = current_rights(), active_accounts(), names_by_id()
        self.groups = {pk: group_name(name) for pk, name in Group.objects.values_list("pk", "name")}
        self._people: dict[object, Mapping[str, list[tuple[int, str]]]] = {}

    def of(self, book: Book) -> list[ShownRight]:
        circles = self.rights.circles(book.pk)
        if (key := frozenset(circles.items())) not in self._people:
            self._people[key] = {
                right: sorted(((pk, self.names[pk]) for pk in ids), key=lambda person: person[1].casefold())
                for right, ids in holders(self.rights, self.accounts, book.pk).items()
            }
        unlimited = {
            READ: _("Anyone, without signing in") if book.is_public else _("All staff"),
            WRITE: _("All authors"),
            APPROVE: _("All approvers"),
        }
        if READ in circles:
            unlimited |= {WRITE: _("Authors who read it"), APPROVE: _("Approvers who read it")}
        return [
            self._shown(right, words, circles.get(right, Circle()), self._people[key][right])
            for right, words in unlimited.items()
        ]

    def _shown(self, right: str, unlimited: str, circle: Circle, people: list[tuple[int, str]]) -> ShownRight:
        groups = sorted(_("group %(name)s") % {"name": self.groups[pk]} for pk in circle.groups if pk in self.groups)
        named = sorted(self.names[pk] for pk in circle.people if pk in self.names)
        unable = sorted(self.names[pk] for pk in circle.people.difference(dict(people)) if pk in self.names)
        return ShownRight(right, str(RightsChange.Right(right).label), unlimited, groups + named, people, unable)
