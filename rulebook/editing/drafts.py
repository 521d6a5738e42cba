"""Starting, describing and discarding a draft, and what every change to one has in common."""

from copy import copy
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import fold, one_line, tidy_text
from rulebook.editing.notes import ask_for, too_long
from rulebook.history import save_with_history, signed
from rulebook.languages.saying import say
from rulebook.models import Book, Edition, EditionEvent
from rulebook.models.editions import new_stamp
from rulebook.models.late_notices import NoticeBook
from rulebook.refusals import Refused
from rulebook.transactions.long import long_transaction

Action = EditionEvent.Action
MANY_RULES = 100


@transaction.atomic
def start_draft(
    book: Book,
    label: str,
    valid_from: date | None = None,
    summary: str = "",
    *,
    by: Actor,
    is_imported: bool = False,
    is_urgent: bool = False,
) -> Edition:
    """An urgent draft amends the edition in force on its date, by default today, whatever is published for later."""
    user = require(by, "rulebook.write_edition", book)
    if NoticeBook.objects.filter(book=book).exists():
        raise Refused(say("%(book)s holds late notices, and has no drafts. Write a late notice instead.", book=book))
    edition = Edition(book=book.locked(), is_imported=is_imported, is_urgent=is_urgent)
    if edition.book.is_retired():
        raise Refused(say("%(book)s is retired, so it cannot be amended.", book=book))
    _describe(edition, label, valid_from, summary)
    save_with_history(edition, user)
    if user:
        edition.writers.add(user)
    edition.events.create(action=Action.STARTED, by=user, note="Imported from a file." if is_imported else "")
    return edition


@transaction.atomic
def describe_draft(edition: Edition, label: str, valid_from: date | None, summary: str, *, by: Actor) -> None:
    user = require(by, "rulebook.write_edition", edition.book)
    lock_draft(edition)
    before = (edition.label, edition.valid_from, edition.summary)
    _describe(edition, label, valid_from, summary)
    if before != (edition.label, edition.valid_from, edition.summary):
        save_with_history(edition, user)
        note_change(edition, user)


def discard_draft(edition: Edition, *, by: Actor) -> None:
    """Its history stays. An edition that was once published has a record to keep, and cannot be discarded."""
    in_one_transaction = long_transaction if edition.versions.count() > MANY_RULES else transaction.atomic
    in_one_transaction(lambda: _discard(copy(edition), by))()


def _discard(edition: Edition, by: Actor) -> None:
    user = require(by, "rulebook.write_edition", edition.book)
    lock_draft(edition)
    if edition.events.filter(action=Action.PUBLISHED).exists():
        raise Refused(
            say(
                "%(edition)s was once published, so it stays on the record. It can be amended and published anew.",
                edition=edition,
            )
        )
    for version in edition.versions.all():
        signed(version, user, "The draft was discarded.").delete()
    signed(edition, user).delete()


def lock_edition(edition: Edition, *, to_change: bool = True) -> None:
    """Takes the book's lock, and brings `edition` up to what is stored."""
    book = edition.book.locked() if to_change else edition.book.held_still()
    try:
        edition.refresh_from_db()
    except Edition.DoesNotExist:
        raise Refused(say("The draft %(edition)s has been discarded.", edition=edition)) from None
    edition.book = book


def lock_draft(edition: Edition) -> None:
    lock_edition(edition)
    if edition.is_published:
        raise Refused(say("%(edition)s is published, so it cannot be changed. Start a new draft.", edition=edition))


def note_change(edition: Edition, user: User | None) -> None:
    """Follows every change to what a draft says."""
    if user:
        edition.writers.add(user)
    void_approval(edition, user, "The edition was changed after its approval.")
    restamp(edition)


def restamp(edition: Edition) -> None:
    edition.stamp = new_stamp()
    Edition.objects.filter(pk=edition.pk).update(stamp=edition.stamp)


def void_approval(edition: Edition, user: User | None, why: str) -> None:
    if edition.state == Edition.State.APPROVED:
        edition.events.create(action=Action.APPROVAL_VOIDED, by=user, note=why, digest=edition.digest)
        edition.state, edition.digest = Edition.State.DRAFT, ""
        edition.approved_by = edition.approved_at = None
        save_with_history(edition, user, why)


def checked_note(text: str, what: str, *, needed: bool = False) -> str:
    text = tidy_text(text).strip()
    if needed and not text:
        raise Refused(ask_for(what))
    if len(text) > limits.NOTE_CHARACTERS:
        raise Refused(too_long(what, len(text)))
    return text


def _describe(edition: Edition, label: str, valid_from: date | None, summary: str) -> None:
    label = one_line(label)
    if not 0 < len(label) <= 60:
        raise Refused(say("An edition needs a label of up to 60 characters, such as 2027-1."))
    others = edition.book.editions.exclude(pk=edition.pk).values_list("label", flat=True)
    if fold(label) in map(fold, others):
        raise Refused(
            say("%(book)s has an edition %(label)s already. Choose another label.", book=edition.book, label=label)
        )
    if edition.is_urgent:
        valid_from = valid_from or edition.book.today()
        if not edition.book.editions.filter(sequence=1, valid_from__lte=valid_from).exists():
            raise Refused(
                say(
                    "No edition of %(book)s is in force on %(day)s, so there is none to amend.",
                    book=edition.book,
                    day=valid_from,
                )
            )
    edition.label, edition.valid_from, edition.summary = label, valid_from, checked_note(summary, "summary")
