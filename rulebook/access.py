"""Who may do and see what. Everything asks here, and `rights/reach.py` decides how far a permission reaches."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _

from rulebook.library import Shelf
from rulebook.models import Book, Edition, Staff
from rulebook.rights.reach import READ, Oversight, Rights
from rulebook.rights.stored import account_of, current_rights, rights_over

# Who acts. None is the command line, whose operator holds the database and so needs no permission.
Actor = User | AnonymousUser | None
Row = TypeVar("Row", bound=Model)


def may(by: Actor, permission: str, book: Book | None = None) -> bool:
    """Without a book: anywhere at all."""
    return by is None or (by.has_perm(permission) and (book is None or book.pk not in closed_books(by, permission)))


def require(by: Actor, permission: str, book: Book | None = None) -> User | None:
    """Returns whom to name on the record."""
    if isinstance(by, AnonymousUser) or not may(by, permission):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    if book and not may(by, permission, book):
        raise PermissionDenied(_("Your account is not allowed to do this in this book."))
    return by


def require_account(by: Actor) -> User:
    if not isinstance(by, User) or not by.is_active:
        raise PermissionDenied(_("Sign in to do this."))
    return by


def closed_books(by: Actor, permission: str = READ, rights: Rights | None = None) -> frozenset[int]:
    """The ids of those whose own rights keep this person from reading, or from using a permission that they have."""
    if by is None or not (rights := rights or current_rights()).books:
        return frozenset()
    return rights.closed_to(account_of(by.pk), permission.rpartition(".")[2])


def in_open_books(by: Actor, rows: QuerySet[Row], book: str = "book", permission: str = READ) -> QuerySet[Row]:
    """Without the rows of `closed_books`. `book` is the way from a row to its book."""
    closed = closed_books(by, permission)
    return rows.exclude(**{f"{book}__in": closed}) if closed else rows


def open_shelves(by: Actor, shelves: Iterable[Shelf], permission: str = READ) -> list[Shelf]:
    """Without those of `closed_books`. It costs no query while no book has rights of its own."""
    every = list(shelves)
    closed = closed_books(by, permission, rights_over(every))
    return [shelf for shelf in every if shelf.book.pk not in closed]


def require_open(by: Actor, book: Book) -> None:
    if book.pk in closed_books(by):
        raise PermissionDenied(_("Your account is not allowed to do this in this book."))


def readable_books(by: Actor) -> QuerySet[Book]:
    """A book with nothing published is a draft, title and all."""
    books = in_open_books(by, Book.objects.all(), "pk")
    published = Q(pk__in=Edition.objects.filter(sequence=1).values("book"))
    if may(by, "rulebook.see_drafts"):
        return books.filter(published | ~Q(pk__in=closed_books(by, "rulebook.see_drafts")))
    return books.filter(published) if by and by.is_authenticated else books.filter(published, is_public=True)


def may_read(by: Actor, edition: Edition) -> bool:
    if not edition.is_published:
        return may(by, "rulebook.see_drafts", edition.book)
    return (by is None or by.is_authenticated or edition.book.is_public) and edition.book_id not in closed_books(by)


def oversight_of(by: Actor) -> Oversight | None:
    """None, unless they are limited to the staff of some areas."""
    if by is None or by.pk not in (rights := current_rights()).oversights:
        return None
    return rights.oversight(account_of(by.pk))


def overseen(by: Actor, rows: QuerySet[Row], person: str = "pk", *, or_own: bool = False) -> QuerySet[Row]:
    """The rows about the staff that this manager oversees. `person` is the way from a row to its account."""
    if not (oversight := oversight_of(by)):
        return rows
    staff = Q(**{f"{person}__in": Staff.areas.through.objects.filter(area__in=oversight.areas).values("staff_id")})
    return rows.filter(staff | Q(**{person: by.pk}) if or_own and by else staff)


def may_oversee(by: Actor, user_id: int) -> bool:
    """Everyone may see their own record."""
    if by is None or by.pk == user_id:
        return True
    return may(by, "rulebook.audit") and overseen(by, User.objects.filter(pk=user_id)).exists()


def may_issue_at(by: Actor, post_id: int) -> bool:
    return by is None or (may(by, "forms.issue_form") and current_rights().issues_at(by.pk or 0, post_id))


def require_post(by: Actor, post_id: int) -> User | None:
    """For issuing, and for all that is recorded at a post. Seeing its orders needs only an account."""
    user = require(by, "forms.issue_form")
    if not may_issue_at(by, post_id):
        raise PermissionDenied(_("Your account does not issue or record forms at this post."))
    return user


def own_posts(by: Actor, posts: QuerySet[Row]) -> QuerySet[Row]:
    allowed = current_rights().posts.get(by.pk or 0) if by else None
    return posts if allowed is None else posts.filter(pk__in=allowed)


def may_see_subjects(by: Actor, arguments: Mapping[str, Any]) -> bool:
    """A job's file outlives the check that started it. So its arguments name the `books` and the `person` in it."""
    books, person = arguments.get("books"), arguments.get("person")
    return not (books and closed_books(by).intersection(books)) and (not person or may_oversee(by, person))
