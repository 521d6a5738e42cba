"""Writing an e-mail, once the operator has said how to send one. The outbox sends it."""

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import translation

from rulebook.languages.choosing import language_for_mail
from rulebook.languages.saying import later
from rulebook.models import Book

MESSAGES_A_CONNECTION = 100  # mail servers commonly allow no more
MAIL_IS_NOT_SET = later("Nothing was sent: no mail server is set (LINESIDE_EMAIL_HOST).")


def mail_is_set() -> bool:
    return bool(settings.EMAIL_HOST)


def site_address(path: str) -> str:
    return settings.LINESIDE_URL + path


def letter(to: User, template: str, about: Book | None = None, **context: object) -> EmailMessage:
    """In the recipient's language. The template's first line is the subject."""
    context |= {"name": to.get_full_name() or to.username, "site": site_address("")}
    with translation.override(language_for_mail(to, about)):
        subject, _, body = render_to_string(template, context).strip().partition("\n")
    return EmailMessage(" ".join(subject.split()), body.strip() + "\n", to=[to.email])
