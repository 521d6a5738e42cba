"""Who may edit and import staff: an administrator, or a manager who was given the staff of some areas to keep."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from rulebook.access import Actor, may, overseen, oversight_of, require


def require_keeper(by: Actor) -> tuple[User | None, frozenset[int] | None]:
    """Whom to name on the record, and the ids of their areas. None: all staff."""
    oversight = oversight_of(by) if may(by, "rulebook.audit") else None
    if oversight and oversight.keeps_staff:
        return require(by, "rulebook.audit"), oversight.areas
    return require(by, "rulebook.administer"), None


def kept_by(by: Actor) -> QuerySet[User]:
    """Those whom they may change. For a manager that is nobody who writes, approves or oversees, so not themselves."""
    if require_keeper(by)[1] is None:
        return User.objects.all()
    above = Q(groups__permissions__content_type__app_label__in=["rulebook", "auth"]) | Q(user_permissions__isnull=False)
    return overseen(by, User.objects.filter(is_superuser=False)).exclude(pk__in=User.objects.filter(above))
