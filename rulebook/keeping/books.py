"""The end of a book: deleting one that nobody ever read, and retiring any other."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from rulebook.access import Actor, may, require
from rulebook.editing.drafts import checked_note, discard_draft
from rulebook.history import save_with_history, signed
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Book, EditionEvent, Image, Proposal
from rulebook.models.late_notices import NoticeBook, ProposedNotice
from rulebook.refusals import Refused
from rulebook.sealing import seal


def was_ever_published(book: Book) -> bool:
    """An edition that was withdrawn counts: people may have read it."""
    return EditionEvent.objects.filter(edition__book=book, action=EditionEvent.Action.PUBLISHED).exists()


def require_right_to_delete(by: Actor, book: Book | None = None) -> None:
    """Authors can discard each of its drafts, so they can delete what is left."""
    require(by, "rulebook.administer" if may(by, "rulebook.administer") else "rulebook.write_edition", book)


@transaction.atomic
def delete_book(book: Book, *, by: Actor) -> None:
    """With its drafts and pictures. Their history stays, and its code is free again."""
    require_right_to_delete(by, book)
    book = _locked(book)
    if was_ever_published(book):
        raise Refused(
            say(
                "%(book)s has had a published edition, so it stays on the record. It can be retired instead.", book=book
            )
        )
    if notices := _notices_of(book):
        delete_book(notices, by=by)
    NoticeBook.objects.filter(book=book).delete()
    ProposedNotice.objects.filter(book=book).delete()
    Proposal.objects.filter(rule__book=book).delete()
    for draft in book.editions.all():
        discard_draft(draft, by=by if may(by, "rulebook.write_edition", book) else None)
    book.rules.all().delete()
    QuerySet(Image).filter(book=book).delete()  # a plain QuerySet has no guard; only a publication seals a picture
    signed(book, by, "Deleted: it was never published.").delete()


@transaction.atomic
def retire_book(book: Book, day: date, reason: str, *, by: Actor) -> None:
    """From `day` on, none of its editions is in force. Until then the day can be changed."""
    require(by, "rulebook.administer")
    book = _not_yet_retired(book)
    today, latest = book.today(), shelf_of(book).latest()
    if not was_ever_published(book):
        raise Refused(
            say(
                "%(book)s has never been published, so there is nothing to retire. It can be deleted instead.",
                book=book,
            )
        )
    if day < today:
        raise Refused(
            say(
                "%(day)s has gone by, and the book was in force then. Choose %(today)s or a later day.",
                day=day,
                today=today,
            )
        )
    if latest and latest.valid_from and today < latest.valid_from >= day:
        raise Refused(
            say(
                "Edition %(latest)s is published for %(day)s, and would never be in force. Choose a later day, or"
                " withdraw that edition first.",
                latest=latest,
                day=latest.valid_from,
            )
        )
    _record(book, day, checked_note(reason, "reason for the retirement", needed=True), by)


@transaction.atomic
def call_off_retirement(book: Book, reason: str, *, by: Actor) -> None:
    require(by, "rulebook.administer")
    book = _not_yet_retired(book)
    if book.retired_from is None:
        raise Refused(say("%(book)s is not due to be retired.", book=book))
    _record(book, None, checked_note(reason, "reason for calling it off", needed=True), by)


def _locked(book: Book) -> Book:
    try:
        return book.locked()
    except Book.DoesNotExist:
        raise Refused(say("%(book)s has been deleted.", book=book)) from None


def _not_yet_retired(book: Book) -> Book:
    book = _locked(book)
    if book.is_retired():
        raise Refused(
            say(
                "%(book)s has been retired since %(day)s. That is on the record, and stays.",
                book=book,
                day=book.retired_from,
            )
        )
    if link := NoticeBook.objects.filter(book=book).first():
        raise Refused(
            say(
                "%(book)s holds the late notices of %(main)s, and is retired with that book.", book=book, main=link.main
            )
        )
    return book


def _notices_of(book: Book) -> Book | None:
    link = NoticeBook.objects.filter(main=book).first()
    return link.book.locked() if link else None


def _record(book: Book, day: date | None, reason: str, by: Actor) -> None:
    user, rows = require(by, "rulebook.administer"), []
    for each in filter(None, (book, _notices_of(book))):
        each.retired_from = day
        save_with_history(each, user, reason)
        rows.append(each.retirements.create(retired_from=day, reason=reason, by=user))
    seal(rows)
