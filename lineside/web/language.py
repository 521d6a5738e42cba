"""Answers each request in its reader's language. The API is English for everyone."""

from contextlib import suppress

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers

from lineside.web.headers import View
from lineside.web.routing import is_for_api
from rulebook.languages.choosing import IN_SESSION, JUST_CHOSEN, browser_language
from rulebook.languages.offered import offered


def readers_language(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if is_for_api(request):
            with translation.override(settings.LANGUAGE_CODE):
                return get_response(request)
        with translation.override(language := _language_of(request)):
            response = get_response(request)
        patch_vary_headers(response, ["Accept-Language", "Cookie"])
        if response.get("Content-Type", "").startswith("text/html"):  # a PDF is in its book's language
            response.headers.setdefault("Content-Language", language)
        if JUST_CHOSEN in request.COOKIES and request.session.modified and IN_SESSION in request.session:  # signed in
            response.delete_cookie(JUST_CHOSEN)
        return response

    return middleware


def _language_of(request: HttpRequest) -> str:
    with suppress(DatabaseError):  # the page that says so must still be shown
        if chosen := offered(request.session.get(IN_SESSION, "")):
            return chosen
    return browser_language(request) or settings.LANGUAGE_CODE
