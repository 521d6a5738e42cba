"""Putting on the record that someone has read a briefing."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from rulebook.access import Actor, require_account
from rulebook.briefings.due import acknowledgements_of
from rulebook.editing.drafts import lock_edition
from rulebook.models import Area, Edition, Role
from rulebook.models.briefings import Acknowledgement
from rulebook.refusals import Refused
from rulebook.sealing import seal


@transaction.atomic
def acknowledge_edition(edition: Edition, *, by: Actor, seen_digest: str) -> Acknowledgement:
    """Doing it again changes nothing."""
    user = require_account(by)
    lock_edition(edition)
    if not edition.published_at:
        raise Refused(_("This edition is not published, so there is nothing to acknowledge."))
    if edition.digest != seen_digest:
        raise Refused(_("The edition was replaced while you were reading it. Read the briefing again."))
    if earlier := acknowledgements_of(edition).filter(user=user).first():
        return earlier
    acknowledgement = Acknowledgement.objects.create(
        user=user,
        edition=edition,
        digest=edition.digest,
        published_at=edition.published_at,
        at=timezone.now(),
        roles=list(Role.objects.filter(staff=user.pk).values_list("name", flat=True)),
        areas=list(Area.objects.filter(staff=user.pk).values_list("name", flat=True)),
    )
    seal([acknowledgement])
    return acknowledgement
