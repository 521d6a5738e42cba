"""Creating a book and changing its settings."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from rulebook.access import Actor, require
from rulebook.clocks.zones import time_zones
from rulebook.content import one_line
from rulebook.editing.drafts import void_approval
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.models import Book
from rulebook.refusals import Refused
from rulebook.rights.reach import READ
from rulebook.rights.stored import current_rights

CODE = re.compile(r"[A-Za-z0-9][\w.-]{0,39}", re.ASCII)
LANGUAGE = re.compile(r"[a-z]{2,3}(-[A-Za-z0-9]{2,8})?")


@transaction.atomic
def create_book(code: str, title: str = "", *, by: Actor, **settings: Any) -> Book:
    """`settings` are the other fields of Book."""
    require(by, "rulebook.write_edition")
    if settings.get("is_public") or not settings.get("needs_second_person", True):
        require(by, "rulebook.administer")
    if not CODE.fullmatch(code):
        raise Refused(
            say("“%(code)s” cannot be a book's code. Use up to 40 letters, digits, dots and hyphens.", code=code[:60])
        )
    if Book.objects.filter(code__iexact=code).exists():
        raise Refused(say("There is a book %(code)s already.", code=code))
    return save_with_history(_checked(Book(code=code, title=title or code, **settings)), by)


@transaction.atomic
def change_book(book: Book, *, by: Actor, **settings: Any) -> Book:
    """The code stays, because people quote it."""
    user = require(by, "rulebook.administer")
    book = book.locked()
    if settings.get("is_public") and not book.is_public and READ in current_rights().circles(book.pk):
        raise Refused(say("Only some people may read %(book)s. Lift that limit before you make it public.", book=book))
    if settings.get("time_zone", book.time_zone) != book.time_zone:
        _refuse_to_turn_back_the_day(book, settings["time_zone"])
    if settings.get("needs_second_person") and not book.needs_second_person:
        for edition in book.editions.filter(state="approved"):
            if edition.writers.filter(pk=edition.approved_by_id or 0).exists():
                void_approval(edition, user, "The book now needs a second person to approve.")
    for name, value in settings.items():
        setattr(book, name, value)
    return save_with_history(_checked(book), by)


def _refuse_to_turn_back_the_day(book: Book, time_zone: str) -> None:
    """An edition that came into force today could otherwise be made "not yet in force", and withdrawn."""
    day_there = Book(time_zone=_checked_zone(time_zone)).today()
    if book.editions.filter(state="published", valid_from__gt=day_there, valid_from__lte=book.today()).exists():
        raise Refused(
            say(
                "An edition came into force today, and in %(zone)s it is still yesterday. Try tomorrow.", zone=time_zone
            )
        )
    if book.is_retired() and not book.is_retired(day_there):
        raise Refused(
            say("The book was retired today, and in %(zone)s it is still yesterday. Try tomorrow.", zone=time_zone)
        )


def _checked_zone(time_zone: str) -> str:
    if time_zone not in time_zones():
        raise Refused(say("“%(zone)s” is not a time zone. Use a name such as Europe/Copenhagen.", zone=time_zone[:64]))
    return time_zone


def _checked(book: Book) -> Book:
    book.title, book.issuer, book.caution = one_line(book.title), one_line(book.issuer), one_line(book.caution)
    _checked_zone(book.time_zone)
    if not LANGUAGE.fullmatch(book.language):
        raise Refused(
            say("“%(language)s” is not a language code. Use one such as en, it or da.", language=book.language[:20])
        )
    try:
        book.clean_fields()
    except ValidationError as error:
        # Translators: %(field)s is a stored name, such as title. %(why)s is a sentence.
        faults = (
            say("The book's %(field)s: %(why)s", field=name, why=why[0]) for name, why in error.message_dict.items()
        )
        raise Refused(" ".join(faults)) from error
    return book
