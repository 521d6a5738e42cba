"""Making an account from the command line, as the first administrator's must be."""

from collections.abc import Iterable

from django.contrib.auth.models import Group, User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import get_random_string

from lineside.groups import GROUPS
from rulebook.content import fold
from rulebook.models import Staff
from rulebook.refusals import Refused
from rulebook.rights.recording import note_groups
from rulebook.roles import find_role

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


@transaction.atomic
def create_account(name: str, *, email: str = "", groups: Iterable[str] = (), roles: Iterable[str] = ()) -> str:
    """Returns the password that it made up."""
    wanted = {"reader", *map(fold, groups)}
    if unknown := wanted - GROUPS.keys():
        raise Refused(f"There is no group “{min(unknown)}”. The groups are: {', '.join(GROUPS)}.")
    if User.objects.filter(username__iexact=name).exists():
        raise Refused(f"There is an account “{name}” already. `lineside changepassword {name}` sets its password.")
    password = "-".join(get_random_string(4, UNMISTAKABLE) for _ in range(4))
    user = User(username=name, email=email)
    user.set_password(password)
    try:
        user.full_clean()
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from error
    user.save()
    user.groups.set(Group.objects.filter(name__in=wanted))
    if wanted != {"reader"}:
        note_groups(user, (), by=None)
    Staff.objects.create(user=user).roles.set([find_role(role) for role in roles])
    return password
