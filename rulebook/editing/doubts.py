"""The doubts that imports have left in an edition, and settling them.

A draft inherits the doubts of the published editions under it. What it does to one is a row of its own, so discarding
the draft opens again what was settled there.
"""

from collections.abc import Collection, Iterable
from copy import copy

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from rulebook.access import Actor, require
from rulebook.editing.drafts import lock_draft
from rulebook.editing.versions import BATCH
from rulebook.editions import layers_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.models.imports import ImportedSource, KeptDoubt
from rulebook.refusals import Refused

Outcome = KeptDoubt.Outcome
OLDEST_FIRST = (F("edition__sequence").asc(nulls_last=True), "pk")
CHANGING = ("rule", "place", "message", "said", "outcome", "settled_by", "settled_at")


def doubts_in(edition: Edition) -> dict[str, KeptDoubt]:
    """Open and settled, by key."""
    return {doubt.key: doubt for doubt in KeptDoubt.objects.filter(layers_of(edition)).order_by(*OLDEST_FIRST)}


def sources_of(edition: Edition) -> QuerySet[ImportedSource]:
    """Newest first."""
    return ImportedSource.objects.filter(layers_of(edition)).order_by(*OLDEST_FIRST).reverse().defer("blocks")


@transaction.atomic
def settle_doubts(draft: Edition, keys: Collection[str], *, by: Actor, outcome: str = Outcome.CHECKED) -> int:
    """Returns how many were still open. One that is settled already keeps the name of whoever settled it."""
    user = require(by, "rulebook.write_edition", draft.book)
    still_open = [doubt for doubt in chosen_doubts(draft, keys) if doubt.is_open]
    write_doubts(draft, [marked(doubt, outcome, user) for doubt in still_open])
    return len(still_open)


@transaction.atomic
def reopen_doubt(draft: Edition, key: str, *, by: Actor) -> None:
    require(by, "rulebook.write_edition", draft.book)
    write_doubts(draft, [marked(doubt, Outcome.OPEN, None) for doubt in chosen_doubts(draft, [key])])


def chosen_doubts(draft: Edition, keys: Collection[str]) -> list[KeptDoubt]:
    """Takes the book's lock."""
    lock_draft(draft)
    doubts = doubts_in(draft)
    if not keys or not doubts.keys() >= set(keys):
        raise Refused(say("That doubt is not in %(edition)s.", edition=draft))
    return [doubts[key] for key in dict.fromkeys(keys)]


def marked(doubt: KeptDoubt, outcome: str, user: User | None) -> KeptDoubt:
    doubt.outcome, doubt.settled_by, doubt.settled_at = outcome, user, timezone.now() if outcome else None
    return doubt


def write_doubts(draft: Edition, doubts: Iterable[KeptDoubt]) -> None:
    """As rows of the draft, whichever edition they came from."""
    rows = [copy(doubt) for doubt in doubts]
    for row in rows:
        row.pk, row.edition = None, draft
    KeptDoubt.objects.bulk_create(
        rows, BATCH, update_conflicts=True, unique_fields=["edition", "key"], update_fields=CHANGING
    )
