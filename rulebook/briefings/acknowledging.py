"""Putting on the record that someone has read a briefing."""

from dataclasses import replace
from datetime import date, datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from rulebook.access import Actor, require_account, require_open
from rulebook.briefings.positions import Person, Position, Roll
from rulebook.briefings.showings import Heading, Sheet, Shown, store_sheet
from rulebook.briefings.syllabus import first_day
from rulebook.editing.drafts import lock_edition
from rulebook.library import shelf_of
from rulebook.models import Book, Edition
from rulebook.models.briefings import Acknowledgement, Receipt
from rulebook.refusals import Refused
from rulebook.sealing import seal


def shown_to(person: Person, sheet: Sheet) -> Shown:
    return Shown(sheet, person.id, list(person.roles.values()), list(person.areas.values()), timezone.now())


def acknowledge_shown(book: Book, signed: str, *, by: Actor, device_at: datetime | None = None) -> Shown:
    """It counts for the words on that page and no others, whatever has changed since. A repeat changes nothing."""
    user, shown = require_account(by), Shown.from_signed(signed)
    if (shown.user_id, shown.sheet.book_id) != (user.pk, book.pk):
        raise Refused(_("That briefing was made for someone else, or of another book. Open your own."))
    require_open(user, book)
    Roll.of(user, [shelf_of(book)]).position(user.pk, book.pk)  # loads the book before the write lock is taken
    _record_once(book, user, shown, device_at)
    return shown


@transaction.atomic
def _record_once(book: Book, user: User, shown: Shown, device_at: datetime | None) -> None:
    shelf = shelf_of(book.held_still())
    for sheet in shown.sheet.by_edition() if shelf.notices_for else [shown.sheet]:  # each notice has its own record
        before = Roll.of(user, [shelf]).position(user.pk, book.pk)
        since = Receipt.objects.filter(user=user, showing__digest=sheet.digest, at__gt=shown.at)
        if not ((before.read and before.read[-1].digest == sheet.digest) or since.exists()):
            _record(user, replace(shown, sheet=sheet), _completed(before, sheet, user), Receipt.Source.PAGE, device_at)


@transaction.atomic
def acknowledge_edition(edition: Edition, *, by: Actor, seen_digest: str) -> Acknowledgement:
    """For a caller that has itself shown the person what this edition holds for them. It counts for nothing else.

    Doing it again changes nothing, unless they have a new role or area.
    """
    user = require_account(by)
    require_open(user, edition.book)
    lock_edition(edition, to_change=False)
    if not edition.published_at:
        raise Refused(_("This edition is not published, so there is nothing to acknowledge."))
    if edition.digest != seen_digest:
        raise Refused(_("The edition was replaced while you were reading it. Read the briefing again."))
    roll = Roll.of(user, [shelf_of(edition.book)])
    items = tuple(item for item in roll.position(user.pk, edition.book_id).items if item.edition_id == edition.pk)
    shown = shown_to(roll.people[user.pk], Sheet(edition.book_id, (Heading.of(edition),), items))
    own = Acknowledgement.objects.filter(user=user, edition=edition, published_at=edition.published_at)
    is_new = not own.exists()
    if items or is_new:
        _record(user, shown, (edition, None) if is_new else None, Receipt.Source.PROGRAM, None)
    return own.get()


def _completed(before: Position, sheet: Sheet, user: User) -> tuple[Edition, date | None] | None:
    """The last edition that this sheet completes for the first time, and the date from which it completes all."""
    syllabus = before.syllabus
    owed = Position(syllabus, before.audience, before.first, [*before.read, sheet], before.kin).edition_ids
    named = {(heading.id, heading.digest) for heading in sheet.headings}
    ticked = set(user.acknowledgements.filter(edition__book=syllabus.book).values_list("edition_id", "published_at"))
    editions = syllabus.shelf.editions
    whole = [e for e in editions if (e.pk, e.digest) in named and e.pk not in owed]
    if not (new := [edition for edition in whole if (edition.pk, edition.published_at) not in ticked]):
        return None
    last = new[-1]
    gaps = [first_day(e) for e in editions if e.pk in owed and first_day(e) <= first_day(last)]
    days = (first_day(e) for e in new[:-1] if first_day(e) > max(gaps, default=date.min))
    return last, next(days, None)


def _record(
    user: User, shown: Shown, completed: tuple[Edition, date | None] | None, source: str, device_at: datetime | None
) -> None:
    showing, rows = store_sheet(shown.sheet)
    facts = {"user": user, "at": timezone.now(), "roles": shown.roles, "areas": shown.areas}
    receipt = Receipt(showing=showing, shown_at=shown.at, device_at=device_at, source=source, **facts)
    if completed:
        edition, receipt.covers_from = completed
        assert edition.published_at
        receipt.acknowledgement = Acknowledgement.objects.create(
            edition=edition, digest=edition.digest, published_at=edition.published_at, **facts
        )
        rows.append(receipt.acknowledgement)
    receipt.save()
    seal([*rows, receipt])
