"""Short ways to narrow rights in tests."""

from django.contrib.auth.models import Group

from rulebook.rights.reach import Circle
from rulebook.rights.setting import WouldLose, set_book_rights


def circle(*named):
    groups = frozenset(each.pk for each in named if isinstance(each, Group))
    return Circle(groups, frozenset(each.pk for each in named if not isinstance(each, Group)))


def narrow(book, by=None, **rights):
    """narrow(book, read=[driver]), whoever loses it."""
    circles = {right: circle(*named) for right, named in rights.items()}
    try:
        set_book_rights(book, circles, by=by)
    except WouldLose as warning:
        set_book_rights(book, circles, by=by, accepted=warning.digest)
