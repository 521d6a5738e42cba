"""Which of the interface's languages answers to a language tag, or to a browser's list of them."""

from django.conf import settings
from django.utils import translation
from django.utils.translation.trans_real import parse_accept_lang_header


def offered(tag: str) -> str:
    """de-CH gives de, and any English gives ours. Empty if the interface does not come in that language."""
    main = tag.lower().replace("_", "-").partition("-")[0]
    return next((code for code, _ in settings.LANGUAGES if code.partition("-")[0] == main), "")


def asked_for(header: str) -> str:
    """The first language of an Accept-Language that is offered. Empty only if the browser has named none."""
    tags = [tag for tag, weight in parse_accept_lang_header(header) if weight > 0 and tag != "*"]
    return next(filter(None, map(offered, tags)), settings.LANGUAGE_CODE) if tags else ""


def active_language() -> str:
    return offered(translation.get_language() or "") or settings.LANGUAGE_CODE


def in_language_of(tag: str) -> translation.override:
    """For words that go into a book or onto a form, whoever writes them."""
    return translation.override(offered(tag) or settings.LANGUAGE_CODE)
