"""What an acknowledgement of release 1.0 stands for, since it names only an edition, roles and areas.

It counts for that edition's changes to those roles and areas. A person's first edition counts for all of their rules,
because that release asked nothing more of a newcomer.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from rulebook.briefings.as_published import AsPublished, as_published
from rulebook.briefings.showings import Sheet, store_sheet
from rulebook.briefings.syllabus import Syllabus
from rulebook.content import fold
from rulebook.library import shelf_of
from rulebook.models import Edition, Role
from rulebook.models.briefings import Acknowledgement, Receipt
from rulebook.models.permanence import Permanent
from rulebook.roles import role_spellings

NO_ROLE = 0  # for a name that no role is known to have had. It counts for the rules that are for everyone


class Recorded(NamedTuple):
    """All that decides what one acknowledgement stands for."""

    edition_id: int
    digest: str
    roles: tuple[str, ...]
    areas: tuple[str, ...]
    first: Edition | None  # the first that the person had to do with

    @classmethod
    def of(cls, one: Acknowledgement, first: Edition | None) -> "Recorded":
        return cls(one.edition_id, one.digest, tuple(one.roles), tuple(one.areas), first)


class EarlierEvidence:
    """For the acknowledgements that have no receipt."""

    def __init__(self, syllabus: Syllabus) -> None:
        self.syllabus = syllabus

    def parts_of(self, records: Collection[Recorded]) -> dict[Recorded, list[Sheet]]:
        """For each, the rules and then any local instructions, so that all of one role share the first.

        Left out is one whose text release 1.0 itself withdrew, and so did not keep.
        """
        by_id = self.syllabus.by_id
        kept = {one: e for one in records if (e := by_id.get(one.edition_id)) and e.digest == one.digest}
        firsts = {one for one, e in kept.items() if one.first and (e.sequence or 0) <= (one.first.sequence or 0)}
        wanted = {one.edition_id for one in kept}
        texts = as_published(self.syllabus.shelf, wanted, whole={one.edition_id for one in firsts})
        return {one: self._parts(one, texts[one.edition_id], one in firsts) for one in kept}

    def sheets_of(self, records: Collection[Recorded]) -> dict[Recorded, Sheet]:
        """Each as one page."""
        sheets = {}
        for one, parts in self.parts_of(records).items():
            rules = {item.line.subject for item in parts[0].items}
            local = (item for part in parts[1:] for item in part.items if item.line.subject not in rules)
            sheets[one] = Sheet(parts[0].book_id, parts[0].headings, (*parts[0].items, *local))
        return sheets

    def _parts(self, one: Recorded, text: AsPublished, is_first: bool) -> list[Sheet]:
        held = {self._role_id(fold(name), text.published_at) for name in one.roles}
        # As in the book itself, someone whose role it did not know was shown everything.
        role_ids = frozenset(role_id for role_id in held if role_id == NO_ROLE or role_id in text.role_ids)
        local = text.instructions_for(role_ids, frozenset(map(fold, one.areas)), is_first)
        return [text.rules_for(role_ids, is_first), *([local] if local.items else [])]

    def _role_id(self, name: str, at: datetime) -> int:
        """The role that had this name then, whatever it has been renamed to or merged into since."""
        if bearers := self._bearers.get(name):
            return next((role_id for since, role_id in reversed(bearers) if since <= at), bearers[0][1])
        return self._role_ids.get(name, NO_ROLE)

    @cached_property
    def _bearers(self) -> dict[str, list[tuple[datetime, int]]]:
        bearers = defaultdict(list)
        for name, since, role_id in Role.history.order_by("history_id").values_list("name", "history_date", "id"):
            bearers[fold(name)].append((since, role_id))
        return bearers

    @cached_property
    def _role_ids(self) -> dict[str, int]:
        return {name: role.pk for name, (role, _) in role_spellings().items()}


def without_receipt() -> QuerySet[Acknowledgement]:
    return Acknowledgement.objects.filter(receipt=None)


def keep_earlier_evidence(edition: Edition) -> list[Permanent]:
    """Writes out what its 1.0 acknowledgements stand for, before the edition changes. Returns the rows to seal."""
    acknowledgements = list(without_receipt().filter(edition=edition, digest=edition.digest).select_related("user"))
    if not acknowledgements:
        return []
    syllabus = Syllabus(shelf_of(edition.book))
    records = [Recorded.of(one, syllabus.first_for(one.user.date_joined)) for one in acknowledgements]
    rows, showings, stored, receipts = [], {}, {}, []
    for record, sheet in EarlierEvidence(syllabus).sheets_of(dict.fromkeys(records)).items():
        if (key := tuple(map(id, sheet.items))) not in stored:  # many roles and areas were shown the same
            stored[key], new = store_sheet(sheet)
            rows += new
        showings[record] = stored[key]
    for one, record in zip(acknowledgements, records, strict=True):
        facts = {"user": one.user, "shown_at": one.at, "at": one.at, "roles": one.roles, "areas": one.areas}
        receipts.append(Receipt(showing=showings[record], acknowledgement=one, source=Receipt.Source.EARLIER, **facts))
    return [*rows, *Receipt.objects.bulk_create(receipts, 500)]
