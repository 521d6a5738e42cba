"""Telling staff of a new edition, and reminding those who have not acknowledged it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import transaction
from django_tasks import task

from rulebook.briefings.due import briefing_url, people_outstanding, published_editions
from rulebook.library import shelf_of, shelves
from rulebook.mail import MESSAGES_A_CONNECTION, letter, mail_is_set, send_letters
from rulebook.models import Book, Edition


def announce_edition(edition: Edition) -> None:
    """Queues the mail once the publication is stored, so that a slow mail server holds up nobody."""
    if mail_is_set():
        transaction.on_commit(partial(mail_announcement.enqueue, edition.pk, edition.stamp, 0), robust=True)


@task()
def mail_announcement(edition_id: int, stamp: str, after_user_id: int) -> None:
    """Mails one batch and queues the next, so that other jobs get their turn and a withdrawal stops it."""
    edition = Edition.objects.filter(pk=edition_id, stamp=stamp, state="published").select_related("book").first()
    if not edition or not mail_is_set():
        return
    waiting = people_outstanding(shelf_of(edition.book), edition).exclude(email="").filter(pk__gt=after_user_id)
    people = list(waiting.order_by("pk")[:MESSAGES_A_CONNECTION])
    template, url = "rulebook/briefings/announcement.txt", briefing_url(edition)
    send_letters(letter(person, template, edition=edition, url=url) for person in people)
    if len(people) == MESSAGES_A_CONNECTION:
        mail_announcement.enqueue(edition_id, stamp, people[-1].pk)


def people_to_remind(book: Book | None = None) -> list[tuple[User, list[Edition]]]:
    """Everyone who has a briefing outstanding, with the editions."""
    editions: dict[int, list[Edition]] = defaultdict(list)
    for shelf in [shelf_of(book)] if book else shelves():
        for edition in published_editions(shelf):
            for user_id in people_outstanding(shelf, edition).values_list("pk", flat=True):
                editions[user_id].append(edition)
    return [(user, editions[user.pk]) for user in User.objects.order_by("username") if user.pk in editions]


def reminders(people: list[tuple[User, list[Edition]]]) -> Iterator[EmailMessage]:
    """One letter a person, however many briefings are waiting."""
    for user, editions in people:
        if user.email:
            waiting = [(edition, briefing_url(edition)) for edition in editions]
            yield letter(user, "rulebook/briefings/reminder.txt", waiting=waiting)
