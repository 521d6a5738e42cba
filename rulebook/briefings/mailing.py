"""Telling staff of an edition, a withdrawal or a late notice, and reminding those who owe a briefing."""

from collections.abc import Callable

from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django_tasks import task

from rulebook.access import Actor, closed_books, may_read, overseen, require
from rulebook.briefings.due import books_owed_by, briefing_url, editions_owed, is_briefed
from rulebook.briefings.positions import Position, Roll, people_to_brief
from rulebook.briefings.reports import entries_for_tomorrow
from rulebook.editing.versions import published_versions
from rulebook.languages.saying import say
from rulebook.library import Shelf, shelf_of, shelves
from rulebook.mail import MAIL_IS_NOT_SET, MESSAGES_A_CONNECTION, letter, mail_is_set
from rulebook.models import Book, Edition
from rulebook.models.outbox import Letter
from rulebook.outbox.posting import Writer, drain_outbox, enqueue_with_commit, post_letters
from rulebook.refusals import Refused


def announce_edition(edition: Edition) -> None:
    """Only enqueues, so that neither the staff list nor the mail server holds up a publication."""
    if mail_is_set():
        enqueue_with_commit(mail_announcement, edition.pk, edition.stamp, 0)


def announce_withdrawal(edition: Edition) -> None:
    if mail_is_set():
        enqueue_with_commit(mail_withdrawal, edition.pk)


@task()
def mail_announcement(edition_id: int, stamp: str, after_user_id: int) -> None:
    """Posts one batch and queues the next, so that the first letters go at once."""
    if not (edition := _published(edition_id)) or not is_briefed(shelf := shelf_of(edition.book), edition):
        return
    batch = list(_with_address().filter(pk__gt=after_user_id).order_by("pk")[:MESSAGES_A_CONNECTION])

    def is_concerned(position: Position) -> bool:
        return edition.pk in position.edition_ids if shelf.notices_for else bool(position.items)

    people = User.objects.filter(pk__in=[person.pk for person in batch])
    _post(shelf, people, is_concerned, f"{edition.book} {edition}", write_announcement, edition.pk)
    if len(batch) == MESSAGES_A_CONNECTION:
        mail_announcement.enqueue(edition_id, stamp, batch[-1].pk)


@task()
def mail_withdrawal(edition_id: int) -> None:
    if edition := Edition.objects.filter(pk=edition_id, sequence=None).select_related("book").first():
        shelf, about = shelf_of(edition.book), f"{edition.book} {edition} withdrawn"
        _post(shelf, _with_address(), lambda p: p.is_misled_by(edition), about, write_withdrawal, edition.pk)


def people_to_remind(book: Book | None = None) -> list[tuple[User, list[Edition]]]:
    """Everyone who owes a briefing, with the editions. A book's late notices go with it."""
    roll = Roll(_shelves_of(book.pk if book else None), people_to_brief())
    owed = {user_id: [p for p in roll.positions(user_id) if p.items] for user_id in roll.people}
    editions = {position: editions_owed(position) for position in {p for each in owed.values() for p in each}}
    users = (user for user in people_to_brief().order_by("username") if owed.get(user.pk))
    return [(user, [edition for position in owed[user.pk] for edition in editions[position]]) for user in users]


def post_reminders(user_ids: list[int], book: Book | None = None) -> list[Letter]:
    """One letter a person, however many briefings are waiting."""
    return post_letters(user_ids, "Reminder", write_reminder, book.pk if book else None)


def remind_for_tomorrow(people: QuerySet[User], *, by: Actor) -> tuple[int, int]:
    """Those of `people` who are not briefed for tomorrow. Returns how many are mailed, and how many have no address."""
    require(by, "rulebook.audit")
    if not mail_is_set():
        raise Refused(say(MAIL_IS_NOT_SET))
    owing = {
        entry.person.id for entry in entries_for_tomorrow(Roll(shelves(), overseen(by, people))) if entry.is_outstanding
    }
    reachable = [user_id for user_id in _with_address().values_list("pk", flat=True) if user_id in owing]
    post_reminders(sorted(reachable))
    enqueue_with_commit(drain_outbox)
    return len(reachable), len(owing) - len(reachable)


def write_announcement(to: User, edition_id: int) -> EmailMessage | None:
    if not (edition := _published(edition_id)) or not may_read(to, edition):
        return None
    if not shelf_of(edition.book).notices_for:
        return letter(
            to, "rulebook/briefings/announcement.txt", edition.book, edition=edition, url=briefing_url(edition)
        )
    notice, url = edition.versions.get(), reverse("briefing", args=[edition.book.code])
    local = published_versions([notice.rule_id])[notice.rule_id].content.local
    if not notice.base and local and local.has_lapsed(edition.book.today(), timezone.now()):
        return None
    facts = {"notice": notice.content, "is_ended": bool(notice.base), "url": url}
    return letter(to, "rulebook/briefings/notice.txt", edition.book, **facts)


def write_withdrawal(to: User, edition_id: int) -> EmailMessage | None:
    edition = Edition.objects.select_related("book").get(pk=edition_id)
    if edition.book_id in closed_books(to):
        return None
    url = reverse("briefing", args=[edition.book.code])
    if edition.is_published:
        return None
    return letter(to, "rulebook/briefings/withdrawal.txt", edition.book, edition=edition, url=url)


def write_reminder(to: User, book_id: int | None) -> EmailMessage | None:
    books = [(owed, editions_owed(owed.position)) for owed in books_owed_by(to, _shelves_of(book_id))]
    return letter(to, "rulebook/briefings/reminder.txt", books[0][0].book, books=books) if books else None


def _post(
    shelf: Shelf,
    people: QuerySet[User],
    is_for: Callable[[Position], bool],
    about: str,
    writer: Writer,
    edition_id: int,
) -> None:
    roll = Roll([shelf], people)
    user_ids = [user_id for user_id in sorted(roll.people) if is_for(roll.position(user_id, shelf.book.pk))]
    if mail_is_set() and post_letters(user_ids, about, writer, edition_id):
        drain_outbox.enqueue()


def _published(edition_id: int) -> Edition | None:
    return Edition.objects.filter(pk=edition_id, state="published").select_related("book").first()


def _with_address() -> QuerySet[User]:
    return people_to_brief().exclude(email="")


def _shelves_of(book_id: int | None) -> list[Shelf]:
    return [shelf for shelf in shelves() if book_id is None or book_id in (shelf.book.pk, shelf.notices_for)]
