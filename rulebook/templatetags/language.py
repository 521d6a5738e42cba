"""The languages on offer, and stored English as its reader is shown it."""

from django import template
from django.conf import settings
from django.http import HttpRequest

from rulebook.languages.choosing import IN_SESSION
from rulebook.languages.offered import offered

register = template.Library()


@register.simple_tag
def languages_on_offer() -> list[tuple[str, str]]:
    """Each under its own name, which Django's tag would translate."""
    return list(settings.LANGUAGES)


@register.filter
def choice_of_language(request: HttpRequest) -> str:
    own = request.session.get(IN_SESSION, "")
    return offered(own or request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))
