"""The languages on offer, and stored English as its reader is shown it."""

from collections.abc import Iterable

from django import template
from django.conf import settings
from django.contrib.auth.models import Group
from django.http import HttpRequest

from rulebook.languages.choosing import IN_SESSION
from rulebook.languages.groups import group_name
from rulebook.languages.offered import offered
from rulebook.languages.recorded import OF_LETTERS, OF_SUBMISSIONS, SENTENCES, say_recorded
from rulebook.models import EditionEvent
from rulebook.models.outbox import Letter

register = template.Library()


@register.simple_tag
def languages_on_offer() -> list[tuple[str, str]]:
    """Each under its own name, which Django's tag would translate."""
    return list(settings.LANGUAGES)


@register.filter
def nearest_on_offer(tag: str) -> str:
    return offered(tag) or settings.LANGUAGE_CODE


@register.filter
def choice_of_language(request: HttpRequest) -> str:
    own = request.session.get(IN_SESSION, "")
    return offered(own or request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))


@register.filter
def recorded(text: str | None) -> str:
    return say_recorded(text or "")


@register.filter
def note_of(event: EditionEvent) -> str:
    return say_recorded(event.note, OF_SUBMISSIONS if event.action == EditionEvent.Action.SUBMITTED else SENTENCES)


@register.filter
def subject_of(letter: Letter) -> str:
    return say_recorded(letter.about, OF_LETTERS)


@register.filter
def group_names(groups: Iterable[Group]) -> str:
    return ", ".join(group_name(group.name) for group in groups)


@register.filter
def in_mid_sentence(label: str) -> str:
    """Only its first letter is lowered, since a German noun after it keeps its capital."""
    return label[:1].lower() + label[1:]
