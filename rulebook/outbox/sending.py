"""Handing the letters that are due to the mail server, and noting what became of each."""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

from django.core.mail import EmailMessage, get_connection
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from rulebook.mail import MESSAGES_A_CONNECTION
from rulebook.models.outbox import Letter

PAUSES = [timedelta(minutes=minutes) for minutes in (1, 2, 5, 15, 30, 60, 120, 240, 480, 960, 960)]  # two days in all
CLAIM = timedelta(minutes=10)  # for which a letter in one worker's hand is not due for another
CLOSING = 421  # the reply with which a server ends the connection, whatever it was asked

logger = logging.getLogger(__name__)


class Courier:
    """One connection at a time."""

    def __init__(self) -> None:
        self.connection, self.used = get_connection(), 0

    def deliver(self, message: EmailMessage) -> None:
        """Servers limit the messages of a connection and say so in many ways, so a used one is not believed."""
        if self.used >= MESSAGES_A_CONNECTION:
            self.close()
        try:
            self._send(message)
        except OSError as error:
            if self.used <= 1 or _is_final(error):
                raise
            self.close()
            self._send(message)

    def close(self) -> None:
        self.used = 0
        with suppress(OSError):
            self.connection.close()

    def _send(self, message: EmailMessage) -> None:
        self.used += 1
        self.connection.open()
        self.connection.send_messages([message])


def send_due(most: int | None = None) -> None:
    """It stops early if the server takes nothing, and puts off all the rest."""
    courier, in_a_row = Courier(), 0
    try:
        for letter in list(_due().select_related("to").order_by("tries", "pk")[:most]):
            if not _due().filter(pk=letter.pk).update(due_at=timezone.now() + CLAIM):
                continue
            trouble = _send(letter, courier)
            in_a_row = in_a_row + 1 if trouble else 0
            if trouble and in_a_row >= 3:  # a connection that one letter breaks must not hold up the others
                _put_off_all(trouble)
                break
    finally:
        courier.close()


def _send(letter: Letter, courier: Courier) -> str:
    """Returns what went wrong, if that was the server's doing and not the letter's."""
    trouble = ""
    try:
        message = letter.to.is_active and letter.to.email and import_string(letter.writer)(letter.to, *letter.arguments)
        if message:
            courier.deliver(message)
        letter.state, letter.failure = Letter.State.SENT if message else Letter.State.NEEDLESS, ""
    except OSError as error:  # which every SMTP error is
        _fail(letter, _in_words(error), for_good=_is_final(error))
        if not _concerns_the_letter(error):
            trouble = letter.failure
            courier.close()
    except Exception as error:  # an address that is none, say
        _fail(letter, _in_words(error), for_good=True)
    if letter.failure:
        logger.warning("No mail went to %s (%s): %s", letter.to.email, letter.state, letter.failure)
    letter.save(update_fields=["state", "failure", "tries", "due_at"])
    return trouble


def _due() -> QuerySet[Letter]:
    return Letter.objects.filter(state=Letter.State.WAITING, due_at__lte=timezone.now())


def _fail(letter: Letter, why: str, *, for_good: bool = False) -> None:
    if for_good or letter.tries >= len(PAUSES):
        letter.state = Letter.State.FAILED
    else:
        letter.due_at = timezone.now() + PAUSES[letter.tries]
    letter.failure, letter.tries = why, letter.tries + 1


def _put_off_all(why: str) -> None:
    count = 0
    for tries in sorted(set(_due().values_list("tries", flat=True)), reverse=True):
        _fail(like := Letter(tries=tries), why)
        count += _due().filter(tries=tries).update(state=like.state, due_at=like.due_at, tries=like.tries, failure=why)
    logger.error("The mail server takes nothing, so %d more letters were not tried: %s", count, why)


def _concerns_the_letter(error: OSError) -> bool:
    return isinstance(error, SMTPRecipientsRefused | SMTPDataError) and _code_of(error) != CLOSING


def _is_final(error: OSError) -> bool:
    return _concerns_the_letter(error) and not 400 <= _code_of(error) < 500


def _reply(error: Exception) -> tuple[int, bytes | str]:
    if isinstance(error, SMTPRecipientsRefused):
        return next(iter(error.recipients.values()), (0, "The address was refused."))
    if isinstance(error, SMTPResponseException):
        return error.smtp_code, error.smtp_error
    return 0, str(error) or type(error).__name__


def _code_of(error: Exception) -> int:
    return _reply(error)[0]


def _in_words(error: Exception) -> str:
    code, words = _reply(error)
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return " ".join(f"{code if code > 0 else ''} {text}".replace("\0", "").split())[:500]
