"""Makes `perms` in a template answer for the book or the post that the page is about."""

from functools import cache

from django.contrib.auth.context_processors import PermWrapper
from django.http import HttpRequest

from rulebook.access import may, may_issue_at
from rulebook.models import Book


def page_is_about(request: HttpRequest, *, book: Book | None = None, post_id: int | None = None) -> None:
    """The first that a view opens is the one."""
    vars(request).setdefault("is_about", (book, post_id))


def permissions_here(request: HttpRequest) -> dict[str, PermWrapper]:
    return {"perms": PermWrapper(_Here(request))} if "is_about" in vars(request) else {}


class _Here:
    """As much of a user as Django's `perms` asks."""

    def __init__(self, request: HttpRequest) -> None:
        self.user, (self.book, self.post_id) = request.user, vars(request)["is_about"]
        self.has_perm, self.has_module_perms = cache(self._may), self.user.has_module_perms

    def _may(self, permission: str) -> bool:
        if self.post_id and permission == "forms.issue_form":
            return may_issue_at(self.user, self.post_id)
        return may(self.user, permission, self.book)
