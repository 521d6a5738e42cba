from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused


class Command(PlainCommand):
    help = "Removes an account's authenticator app, passkeys and recovery codes, and signs it out everywhere."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")

    def handle(self, *, name: str, **options: Any) -> None:
        from lineside.accounts.factors.keeping import reset_second_factor

        if not (user := User.objects.filter(username=name).first()):
            raise Refused(f"There is no account “{name}”.")
        reset_second_factor(user, by=None)
        self.stdout.write(f"{name} has no second factor now, and is signed out everywhere.")
