"""Makes a double click or a resent request harmless."""

from typing import TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from forms.models import Filled
from rulebook.refusals import Refused

KEY_CHARACTERS = 100
Row = TypeVar("Row", bound=Filled)


class KeyUsed(Refused):
    """The request has the key of an earlier one, and other content."""


def sent_before(own: QuerySet[Row], key: str, digest: str) -> Row | None:
    """`own` are the rows that this person stored."""
    if len(key) > KEY_CHARACTERS or not key.isprintable():
        raise Refused(_("The request’s key is at most %d printable characters.") % KEY_CHARACTERS)
    earlier = own.filter(request_key=key).first() if key else None
    if earlier and earlier.request_digest != digest:
        raise KeyUsed(_("This was already sent with other content, as %s. Nothing new was recorded.") % earlier)
    return earlier
