"""What an acknowledgement of release 1.0 stands for, since it names only an edition, roles and areas.

It counts for that edition's changes to those roles and areas. A person's first edition counts for all of their rules,
because that release asked nothing more of a newcomer.
"""

from functools import lru_cache

from django.db.models import QuerySet

from rulebook.briefings.changes import changes_for, reading_as
from rulebook.briefings.owing import Audience, Line
from rulebook.briefings.showings import Heading, Item, Sheet, store_sheet
from rulebook.briefings.syllabus import Syllabus, first_day, orders_in, reordered_between
from rulebook.briefings.wordings import rule_wording, wordings_in
from rulebook.content import fold
from rulebook.editions import changes_in, outline_of
from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.models.briefings import Acknowledgement, Receipt
from rulebook.models.permanence import Permanent
from rulebook.roles import role_spellings


class EarlierEvidence:
    """For the acknowledgements that have no receipt."""

    def __init__(self, syllabus: Syllabus) -> None:
        self.syllabus = syllabus
        self._role_ids: dict[str, int] | None = None

    def sheet_of(
        self, edition_id: int, digest: str, roles: list[str], areas: list[str], first: Edition | None
    ) -> Sheet | None:
        """Nothing if release 1.0 itself withdrew that text, and so did not keep it."""
        edition = self.syllabus.by_id.get(edition_id)
        if not edition or edition.digest != digest:
            return None
        if self._role_ids is None:
            self._role_ids = {name: role.pk for name, (role, _) in role_spellings().items()}
        role_ids = tuple(sorted({self._role_ids.get(fold(name), 0) for name in roles}))
        is_first = first is not None and (edition.sequence or 0) <= (first.sequence or 0)
        return _sheet(edition.pk, edition.stamp, role_ids, frozenset(map(fold, areas)), is_first)


def without_receipt() -> QuerySet[Acknowledgement]:
    return Acknowledgement.objects.filter(receipt=None)


def keep_earlier_evidence(edition: Edition) -> list[Permanent]:
    """Writes out what its 1.0 acknowledgements stand for, before the edition changes. Returns the rows to seal."""
    acknowledgements = list(without_receipt().filter(edition=edition, digest=edition.digest).select_related("user"))
    if not acknowledgements:
        return []
    syllabus = Syllabus(shelf_of(edition.book))
    evidence, rows, showings, receipts = EarlierEvidence(syllabus), [], {}, []
    for one in acknowledgements:
        sheet = evidence.sheet_of(
            edition.pk, one.digest, one.roles, one.areas, syllabus.first_for(one.user.date_joined)
        )
        assert sheet
        if id(sheet) not in showings:
            showing, new = store_sheet(sheet)
            showings[id(sheet)] = (showing, sheet)  # holding the sheet keeps its id its own
            rows += new
        facts = {"user": one.user, "shown_at": one.at, "at": one.at, "roles": one.roles, "areas": one.areas}
        showing = showings[id(sheet)][0]
        receipts.append(Receipt(showing=showing, acknowledgement=one, source=Receipt.Source.EARLIER, **facts))
    return [*rows, *Receipt.objects.bulk_create(receipts, 500)]


@lru_cache(maxsize=4096)
def _sheet(edition_id: int, stamp: str, role_ids: tuple[int, ...], areas: frozenset[str], is_first: bool) -> Sheet:
    edition = Edition.objects.select_related("book").get(pk=edition_id)
    shelf, day, outline = shelf_of(edition.book), first_day(edition), outline_of(edition)
    reading, previous = reading_as(shelf, edition, role_ids, areas), shelf.before(edition)
    before = outline_of(previous) if previous else outline
    shown, lines = changes_for(reading), {}
    if is_first and edition.published_at:
        audience = Audience(frozenset(reading.role_ids), areas)
        binding = (w for w in wordings_in(outline).values() if audience.is_bound_by(w, day, edition.published_at))
        lines = {wording.subject: Line(wording.subject, day, None, wording) for wording in binding}
    for change in shown:
        old = rule_wording(before, change.old) if change.old else None
        new = rule_wording(outline, change.new) if change.new else None
        lines[change.entry.rule_id] = Line(change.entry.rule_id, day, old, new)
    # A new order counts only for those who were shown every step that came, went or moved.
    seen = {change.entry.rule_id for change in shown}
    placed = (c for c in changes_in(edition) if c.type != "changed" or any(d.what == "place" for d in c.details))
    unseen = {change.entry.rule_id for change in placed} - seen
    old_orders, new_orders = orders_in(before), orders_in(outline)
    for subject in reordered_between(before, outline):
        old, new = old_orders.get(subject), new_orders[subject]
        if unseen.isdisjoint(step.rule_id for step in (*new.steps, *(old.steps if old else ()))):
            lines[subject] = Line(subject, day, old, new)
    items = (Item(line, edition.pk, is_coming=False) for line in lines.values())
    return Sheet(edition.book_id, (Heading.of(edition),), tuple(items))
