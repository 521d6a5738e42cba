from argparse import ArgumentParser
from typing import Any

from rulebook.briefings.mailing import people_to_remind, reminders
from rulebook.library import find_book
from rulebook.mail import MAIL_IS_NOT_SET, mail_is_set, send_letters
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Mails everyone who has a briefing to acknowledge."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--book", metavar="CODE", help="only this book's briefings")
        parser.add_argument("--dry-run", action="store_true", help="list who would be reminded, and send nothing")

    def handle(self, *, book: str | None, dry_run: bool, **options: Any) -> None:
        if not dry_run and not mail_is_set():
            raise Refused(MAIL_IS_NOT_SET)
        people = people_to_remind(find_book(book) if book else None)
        if dry_run:
            for user, editions in people:
                waiting = ", ".join(f"{edition.book} {edition}" for edition in editions)
                self.stdout.write(f"{user.username} <{user.email or 'no address'}>: {waiting}")
            return
        sent, turned_down = send_letters(reminders(people))
        without = sum(not user.email for user, _ in people)
        self.stdout.write(f"Reminders sent: {sent:,}. Outstanding without an e-mail address: {without:,}.")
        if turned_down:
            raise Refused(f"The mail server turned down: {', '.join(turned_down)}.")
