"""What an acknowledgement of release 1.0 stands for, since it names only an edition, roles and areas.

It counts for that edition's changes to those roles and areas. A person's first edition counts for all of their rules,
because that release asked nothing more of a newcomer.
"""

from functools import cached_property, lru_cache

from django.db.models import QuerySet

from rulebook.briefings.changes import briefed_changes, changes_for, reading_as
from rulebook.briefings.owing import Audience, Line
from rulebook.briefings.showings import Heading, Item, Sheet, store_sheet
from rulebook.briefings.syllabus import Syllabus, first_day, reordered_between
from rulebook.briefings.wordings import wordings_in
from rulebook.content import fold
from rulebook.editions import changes_in, outline_of
from rulebook.library import Shelf, shelf_of
from rulebook.models import Edition
from rulebook.models.briefings import Acknowledgement, Receipt
from rulebook.models.permanence import Permanent
from rulebook.roles import role_spellings


class EarlierEvidence:
    """For the acknowledgements that have no receipt."""

    def __init__(self, syllabus: Syllabus) -> None:
        self.syllabus = syllabus

    def sheet_of(
        self, edition_id: int, digest: str, roles: list[str], areas: list[str], first: Edition | None
    ) -> Sheet | None:
        """Nothing if release 1.0 itself withdrew that text, and so did not keep it."""
        edition = self.syllabus.by_id.get(edition_id)
        if not edition or edition.digest != digest:
            return None
        is_first = first is not None and (edition.sequence or 0) <= (first.sequence or 0)
        role_ids = tuple(sorted({self._role_ids.get(fold(name), 0) for name in roles}))
        shelf = self.syllabus.shelf
        folded = frozenset(map(fold, areas) if shelf.has_local_instructions else ())
        return _sheet(shelf, edition, edition.stamp, role_ids, folded, is_first)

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


@lru_cache(maxsize=16384)
def _sheet(
    shelf: Shelf, edition: Edition, stamp: str, role_ids: tuple[int, ...], areas: frozenset[str], is_first: bool
) -> Sheet:
    reading, changes = reading_as(shelf, edition, role_ids, areas), _changes(shelf, edition, stamp)
    items, day = {}, first_day(edition)
    if is_first and edition.published_at:
        audience = Audience(frozenset(reading.role_ids), areas)
        binding = (i for i in _whole(edition, stamp) if audience.is_bound_by(i.line.new, day, edition.published_at))
        items = {item.line.subject: item for item in binding}
    seen = [change.entry.rule_id for change in changes_for(reading)]
    items |= {subject: changes[subject] for subject in seen}
    # A new order counts only for those who were shown every step that came, went or moved.
    placed = (c for c in changes_in(edition) if c.type != "changed" or any(d.what == "place" for d in c.details))
    unseen = {change.entry.rule_id for change in placed}.difference(seen)
    for subject, item in changes.items():
        steps = (step.rule_id for side in (item.line.old, item.line.new) if side for step in side.steps)
        if subject < 0 and unseen.isdisjoint(steps):
            items[subject] = item
    return Sheet(edition.book_id, (Heading.of(edition),), tuple(items.values()))


@lru_cache(maxsize=16)
def _whole(edition: Edition, stamp: str) -> list[Item]:
    wordings = wordings_in(outline_of(edition)).values()
    return [Item(Line(new.subject, first_day(edition), None, new), edition.pk, is_coming=False) for new in wordings]


@lru_cache(maxsize=16)
def _changes(shelf: Shelf, edition: Edition, stamp: str) -> dict[int, Item]:
    """For all roles and areas, by subject."""
    outline, previous = outline_of(edition), shelf.before(edition)
    old, new = wordings_in(outline_of(previous)) if previous else {}, wordings_in(outline)
    changed = (change.entry.rule_id for change in briefed_changes(reading_as(shelf, edition, (), frozenset())))
    subjects = (*changed, *(reordered_between(outline_of(previous), outline) if previous else ()))
    day = first_day(edition)
    return {s: Item(Line(s, day, old.get(s), new.get(s)), edition.pk, is_coming=False) for s in subjects}
