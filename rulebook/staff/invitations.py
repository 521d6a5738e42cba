"""Links with which new staff choose their password.

Nothing is stored. A link is signed over the account's password and address, so it dies when either changes.
"""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django_tasks import task

from rulebook.access import Actor
from rulebook.files.spreadsheet_text import write_csv
from rulebook.mail import letter, mail_is_set
from rulebook.outbox.posting import drain_outbox, enqueue_with_commit, post_letters
from rulebook.refusals import Refused
from rulebook.staff.keepers import kept_by, require_keeper

DAYS_VALID = 14


def not_yet_joined() -> QuerySet[User]:
    """Only an account that has never been used can be invited, so that a link takes over nobody's."""
    unused = User.objects.filter(last_login=None, password__startswith=UNUSABLE_PASSWORD_PREFIX)
    return unused.filter(is_active=True, is_superuser=False, staff__isnull=False)


def invitation_path(person: User) -> str:
    expires = int((timezone.now() + timedelta(days=DAYS_VALID)).timestamp())
    return reverse("invitation", args=[person.pk, f"{expires}-{_signature(person, str(expires))}"])


def invitations_as_csv(people: Iterable[User], site: str) -> str:
    rows = ((one.username, one.get_full_name(), one.email, site + invitation_path(one)) for one in people)
    return write_csv([("username", "name", "email", "invitation"), *rows])


def invited_person(user_id: int, token: str) -> User:
    expires, _dash, signature = token.partition("-")
    person = not_yet_joined().filter(pk=user_id).first()
    is_genuine = person and constant_time_compare(signature, _signature(person, expires))
    if not person or not is_genuine or int(expires) < timezone.now().timestamp():
        raise Refused(
            _("This invitation has been used or has expired. Sign in, or ask your administrator for a new one.")
        )
    return person


@transaction.atomic
def accept_invitation(user_id: int, token: str, password: str) -> User:
    User.objects.select_for_update().filter(pk=user_id).first()  # of two tabs, the second finds the link used
    person = invited_person(user_id, token)
    person.set_password(password)
    person.save(update_fields=["password"])
    return person


def mail_invitations(user_ids: Sequence[int], *, by: Actor) -> None:
    if require_keeper(by)[1] is not None:
        user_ids = sorted(set(user_ids).intersection(kept_by(by).values_list("pk", flat=True)))
    if user_ids and mail_is_set():
        enqueue_with_commit(send_invitations, list(user_ids))


@task()
def send_invitations(user_ids: list[int]) -> None:
    invitable = set(not_yet_joined().exclude(email="").values_list("pk", flat=True))
    post_letters((pk for pk in user_ids if pk in invitable), "Invitation", write_invitation)
    drain_outbox.enqueue()


def write_invitation(to: User) -> EmailMessage | None:
    if not not_yet_joined().filter(pk=to.pk).exists():
        return None
    return letter(to, "rulebook/staff/invitation.txt", username=to.username, url=invitation_path(to), days=DAYS_VALID)


def _signature(person: User, expires: str) -> str:
    facts = f"{person.pk} {person.password} {person.email} {expires}"
    return salted_hmac("lineside invitation", facts, algorithm="sha256").hexdigest()[:32]
