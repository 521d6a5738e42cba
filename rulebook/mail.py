"""Sending e-mail, once the operator has said how."""

import logging
from collections.abc import Iterable
from contextlib import suppress
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string

from rulebook.refusals import Refused

MESSAGES_A_CONNECTION = 100  # mail servers commonly allow no more
MAIL_IS_NOT_SET = "Nothing was sent: no mail server is set (LINESIDE_EMAIL_HOST)."
logger = logging.getLogger(__name__)


def mail_is_set() -> bool:
    return bool(settings.EMAIL_HOST)


def site_address(path: str) -> str:
    return settings.LINESIDE_URL + path


def letter(to: User, template: str, **context: object) -> EmailMessage:
    """The template's first line is the subject."""
    context |= {"name": to.get_full_name() or to.username, "site": site_address("")}
    subject, _, body = render_to_string(template, context).strip().partition("\n")
    return EmailMessage(" ".join(subject.split()), body.strip() + "\n", to=[to.email])


def send_letters(letters: Iterable[EmailMessage]) -> tuple[int, list[str]]:
    """Returns how many went, and the addresses that were turned down. One bad address does not stop the rest."""
    sent, turned_down, connection = 0, [], get_connection()
    try:
        for tried, message in enumerate(letters):
            if tried % MESSAGES_A_CONNECTION == 0:
                connection.close()
                connection.open()
            try:
                sent += connection.send_messages([message])
            except (SMTPRecipientsRefused, SMTPDataError, ValueError) as error:
                logger.warning("No mail went to %s: %s", message.to[0], error)
                turned_down.append(message.to[0])
    except OSError as error:
        raise Refused(f"The mail server failed after {sent:,} messages: {error}.") from error
    finally:
        with suppress(OSError):
            connection.close()
    return sent, turned_down
