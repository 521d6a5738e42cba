"""A person's own language: chosen once, and used on all their devices and in their mail."""

from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from rulebook.languages.offered import asked_for, offered
from rulebook.languages.saying import say
from rulebook.models import Book
from rulebook.models.people import OwnLanguage
from rulebook.refusals import Refused

IN_SESSION = "language"  # a copy of the choice, so that a page needs no query for it
JUST_CHOSEN = "language_just_chosen"  # a visitor's short-lived cookie: the next person at a shared desk has not chosen


def checked_language(code: str) -> str:
    """Empty stands for the browser's."""
    if code and code not in dict(settings.LANGUAGES):
        raise Refused(say("Lineside does not come in the language “%(code)s”.", code=code[:20]))
    return code


def choose_language(code: str, *, by: User) -> None:
    code, store = checked_language(code), SessionStore()
    live = Session.objects.filter(expire_date__gt=timezone.now()).values_list("pk", "session_data")
    own = [key for key, data in live.iterator() if store.decode(data).get(SESSION_KEY) == str(by.pk)]
    with transaction.atomic():
        OwnLanguage.objects.update_or_create(user=by, defaults={"chosen": code})
        for session in Session.objects.select_for_update().filter(pk__in=own):
            session.session_data = store.encode(session.get_decoded() | {IN_SESSION: code})
            session.save(update_fields=["session_data"])


def browser_language(request: HttpRequest) -> str:
    """What a visitor has chosen in this browser, or else what it asks for."""
    chosen = offered(request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))
    return chosen or asked_for(request.headers.get("Accept-Language", ""))


def on_signing_in(request: HttpRequest, user: User, **signal: Any) -> None:
    own = OwnLanguage.objects.filter(user=user).first() or OwnLanguage(user=user)
    if (seen := browser_language(request)) and seen != own.last_browser:
        own.last_browser = seen
        own.save()
    if not own.chosen and (chosen := offered(request.COOKIES.get(JUST_CHOSEN, ""))):
        choose_language(chosen, by=user)
        own.chosen = chosen
    request.session[IN_SESSION] = own.chosen


def chosen_language(user: User) -> str:
    return offered(OwnLanguage.objects.filter(user=user).values_list("chosen", flat=True).first() or "")


def language_for_mail(to: User, book: Book | None = None) -> str:
    """Their choice, or their last browser's, or the book's. Without a book, the language that all books share."""
    known = OwnLanguage.objects.filter(user=to).values_list("chosen", "last_browser").first() or ()
    if own := next(filter(None, map(offered, known)), ""):
        return own
    books = {offered(tag) for tag in ([book.language] if book else Book.objects.values_list("language", flat=True))}
    return (len(books) == 1 and books.pop()) or settings.LANGUAGE_CODE
