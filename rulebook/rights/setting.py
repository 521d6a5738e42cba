"""Setting who reads, writes and approves a book, and how far one person's permissions reach."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from django.contrib.auth.models import Group, User
from django.db import transaction
from django.db.models import Model

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import fold, one_line
from rulebook.digests import digest_of
from rulebook.editing.drafts import checked_note
from rulebook.languages.saying import say
from rulebook.library import Shelf, shelf_of, shelves
from rulebook.models import Area, Book
from rulebook.refusals import Refused
from rulebook.rights.effects import Loss, active_accounts, holders, losses_of
from rulebook.rights.reach import APPROVE, BOOK_RIGHTS, READ, WRITE, Account, Circle, Oversight, Rights
from rulebook.rights.recording import (
    Right,
    circle_change,
    lock_rights,
    note_groups,
    person_change,
    record,
    refuse_to_lose_last_administrator,
)
from rulebook.rights.stored import account_of, current_rights


class WouldLose(Refused):
    """People would lose a book. The change may be made again with `accepted=digest`."""

    def __init__(self, losses: list[Loss]) -> None:
        super().__init__(say("Nothing is saved yet. See who would no longer read the book, and confirm."))
        self.working = [loss for loss in losses if loss.roles]
        self.others = [loss for loss in losses if not loss.roles]
        self.digest = digest_of(sorted([loss.book, loss.user_id] for loss in losses))


@transaction.atomic
def set_book_rights(
    book: Book, circles: Mapping[str, Circle], *, by: Actor, reason: str = "", accepted: str = ""
) -> None:
    """`circles` are by "read", "write" and "approve". A right that is left out is as wide as the groups make it."""
    user = require(by, "rulebook.administer")
    lock_rights()
    book = book.locked()
    shelf, before, accounts = shelf_of(book), current_rights(), active_accounts()
    if shelf.notices_for:
        raise Refused(say("%(book)s holds late notices, and has the rights of their book.", book=book))
    if book.is_public and READ in circles:
        raise Refused(say("%(book)s is public. Make it private in its settings first.", book=book))
    after = replace(before, books={**before.books, book.pk: circles})
    _refuse_to_lock_out(book, after, accounts)
    losing = {pk for pk, one in accounts.items() if before.reads(one, book.pk) and not after.reads(one, book.pk)}
    _refuse_unless_accepted(losses_of(shelf, losing), accepted)
    changed = [right for right in BOOK_RIGHTS if circles.get(right) != before.circles(book.pk).get(right)]
    record((circle_change(book, right, circles.get(right)) for right in changed), user, checked_note(reason, "reason"))


@transaction.atomic
def set_groups(person: User, groups: Collection[Group], *, by: Actor, reason: str = "", accepted: str = "") -> None:
    user = require(by, "rulebook.administer")
    refuse_to_lose_last_administrator(person, groups)
    rights, before = current_rights(), account_of(person.pk)
    if person.is_superuser and user and not user.is_superuser and {group.pk for group in groups} != before.groups:
        raise Refused(say("Only a superuser may change %(name)s.", name=person))
    person.groups.set(groups)
    lost = rights.closed_to(account_of(person.pk)) - rights.closed_to(before) if person.is_active else frozenset()
    _refuse_unless_accepted([loss for shelf in _main(lost) for loss in losses_of(shelf, {person.pk})], accepted)
    note_groups(person, before.groups, by=user, reason=checked_note(reason, "reason"))


@transaction.atomic
def limit_to_areas(
    person: User, areas: Collection[Area], *, by: Actor, keeps_staff: bool = False, reason: str = ""
) -> None:
    """With no areas, the limit is lifted. With `keeps_staff` a manager also edits and imports those areas' staff."""
    user = require(by, "rulebook.administer")
    lock_rights()
    if keeps_staff and not areas:
        raise Refused(say("Tick the areas whose staff this person may edit."))
    wanted = Oversight(frozenset(area.pk for area in areas), keeps_staff) if areas else None
    if wanted == current_rights().oversights.get(person.pk):
        return
    account = account_of(person.pk)
    if wanted and account.holds("administer"):
        raise Refused(say("An administrator cannot be limited to areas, as they could lift the limit."))
    if wanted and not account.holds("audit"):
        raise Refused(say("%(name)s oversees no staff. Put them in the group “manager” first.", name=person))
    limit = {"areas": sorted(wanted.areas), "keeps_staff": keeps_staff} if wanted else None
    record([person_change(person, Right.AREAS, limit, areas)], user, checked_note(reason, "reason"))


@transaction.atomic
def limit_to_posts(person: User, posts: Collection[Model], *, by: Actor, reason: str = "") -> None:
    """With no posts, the limit is lifted."""
    user = require(by, "rulebook.administer")
    lock_rights()
    wanted = frozenset(post.pk for post in posts)
    if wanted != current_rights().posts.get(person.pk, frozenset()):
        limit = {"posts": sorted(wanted)} if wanted else None
        record([person_change(person, Right.POSTS, limit, posts)], user, checked_note(reason, "reason"))


@transaction.atomic
def add_group(name: str, *, by: Actor) -> Group:
    """It gives no permission, and serves to name its members in a book's rights."""
    require(by, "rulebook.administer")
    lock_rights()
    name = one_line(name)
    if not 0 < len(name) <= limits.NAME_CHARACTERS or set(name) & set(",;|"):
        most = limits.NAME_CHARACTERS
        raise Refused(say("A group’s name has up to %(most)s characters, and no comma, semicolon or bar.", most=most))
    if fold(name) in map(fold, Group.objects.values_list("name", flat=True)):
        raise Refused(say("There is a group “%(name)s” already.", name=name))
    return Group.objects.create(name=name)


def _refuse_to_lock_out(book: Book, rights: Rights, accounts: Mapping[int, Account]) -> None:
    circles = rights.circles(book.pk)
    named = {pk: one for pk, one in accounts.items() if not one.is_superuser or any(one in c for c in circles.values())}
    able = holders(rights, named, book.pk)
    if READ in circles and not any(account in circles[READ] for account in accounts.values()):
        raise Refused(say("Nobody would read %(book)s. Name a person, or a group that has members.", book=book))
    everywhere = holders(Rights(), named, book.pk)
    if not able[WRITE] and (WRITE in circles or everywhere[WRITE]):
        raise Refused(say("Nobody could write %(book)s. Name at least one author.", book=book))
    if not able[APPROVE] and (APPROVE in circles or everywhere[APPROVE]):
        raise Refused(say("Nobody could approve %(book)s. Name at least one approver.", book=book))
    is_one_person = able[WRITE] == able[APPROVE] and len(able[WRITE]) == 1
    if is_one_person and book.needs_second_person and able != everywhere | {READ: able[READ]}:
        raise Refused(say("%(book)s needs a second person to approve. Name another author or approver.", book=book))


def _refuse_unless_accepted(losses: list[Loss], accepted: str) -> None:
    if losses and (warning := WouldLose(losses)).digest != accepted:
        raise warning


def _main(book_ids: Collection[int]) -> list[Shelf]:
    return [shelf for shelf in shelves() if shelf.book.pk in book_ids and not shelf.notices_for]
