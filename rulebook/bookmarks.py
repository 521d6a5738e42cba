"""The rules that a person keeps at hand."""

from django.db import transaction
from django.utils.translation import gettext as _

from rulebook.access import Actor, may_read, require_account
from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.refusals import Refused

MOST_BOOKMARKS = 300


@transaction.atomic
def add_bookmark(edition: Edition, rule_id: int, *, by: Actor) -> None:
    user = require_account(by)
    if not edition.is_published or not may_read(user, edition) or rule_id not in outline_of(edition).by_id:
        raise Refused(_("Only a rule of a published edition can be bookmarked."))
    if user.bookmarks.exclude(rule_id=rule_id).count() >= MOST_BOOKMARKS:
        raise Refused(
            _("You have %(most)d bookmarks, which is the limit. Remove one first.") % {"most": MOST_BOOKMARKS}
        )
    user.bookmarks.get_or_create(rule_id=rule_id)


def remove_bookmark(rule_id: int, *, by: Actor) -> None:
    require_account(by).bookmarks.filter(rule_id=rule_id).delete()
