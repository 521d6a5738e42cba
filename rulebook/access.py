"""Who may do and see what."""

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from rulebook.models import Book, Edition

# Who acts. None is the command line, whose operator holds the database and so needs no permission.
Actor = User | AnonymousUser | None


def may(by: Actor, permission: str) -> bool:
    return by is None or by.has_perm(permission)


def require(by: Actor, permission: str) -> User | None:
    """Returns whom to name on the record."""
    if isinstance(by, AnonymousUser) or not may(by, permission):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    return by


def require_account(by: Actor) -> User:
    if not isinstance(by, User) or not by.is_active:
        raise PermissionDenied(_("Sign in to do this."))
    return by


def readable_books(by: Actor) -> QuerySet[Book]:
    """A book with nothing published is a draft, title and all."""
    if may(by, "rulebook.see_drafts"):
        return Book.objects.all()
    books = Book.objects.filter(editions__sequence=1)
    return books if by and by.is_authenticated else books.filter(is_public=True)


def may_read(by: Actor, edition: Edition) -> bool:
    if not edition.is_published:
        return may(by, "rulebook.see_drafts")
    return by is None or by.is_authenticated or edition.book.is_public
