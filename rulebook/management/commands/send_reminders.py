from argparse import ArgumentParser
from typing import Any

from rulebook.briefings.mailing import people_to_remind, post_reminders
from rulebook.library import find_book
from rulebook.mail import MAIL_IS_NOT_SET, mail_is_set
from rulebook.management.base import PlainCommand
from rulebook.models.outbox import Letter
from rulebook.outbox.posting import keep_draining
from rulebook.outbox.sending import send_due
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Mails everyone who has a briefing to acknowledge."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--book", metavar="CODE", help="only this book's briefings")
        parser.add_argument("--dry-run", action="store_true", help="list who would be reminded, and send nothing")

    def handle(self, *, book: str | None, dry_run: bool, **options: Any) -> None:
        if not dry_run and not mail_is_set():
            raise Refused(MAIL_IS_NOT_SET)
        only = find_book(book) if book else None
        people = people_to_remind(only)
        if dry_run:
            for user, editions in people:
                owed = ", ".join(f"{edition.book} {edition}" for edition in editions)
                self.stdout.write(f"{user.username} <{user.email or 'no address'}>: {owed or 'a withdrawal'}")
            return
        posted = {letter.pk for letter in post_reminders([user.pk for user, _ in people if user.email], only)}
        send_due()
        keep_draining()
        since = Letter.objects.filter(pk__gte=min(posted, default=0)).select_related("to").order_by("pk")
        letters = [letter for letter in since if letter.pk in posted]
        sent, waiting, failed = ([one for one in letters if one.state == s] for s in ("sent", "waiting", "failed"))
        without = sum(not user.email for user, _ in people)
        self.stdout.write(f"Reminders sent: {len(sent):,}. Outstanding without an e-mail address: {without:,}.")
        troubles = [f"The mail server turned down: {', '.join(one.to.email for one in failed)}."] if failed else []
        if put_off := [one for one in waiting if one.failure]:
            troubles.append(f"{len(put_off):,} wait in the outbox, and the worker tries again: {put_off[0].failure}")
        if troubles:
            raise Refused(" ".join(troubles))
