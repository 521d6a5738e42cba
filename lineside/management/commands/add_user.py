from argparse import ArgumentParser
from typing import Any

from lineside.accounts.creating import create_account
from lineside.groups import GROUPS
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Makes an account and prints its generated password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--group", action="append", default=[], help=f"may be repeated: {', '.join(GROUPS)}")
        parser.add_argument("--role", action="append", default=[], help="may be repeated: Driver, Signaller…")
        parser.add_argument("--email", default="", metavar="ADDRESS")

    def handle(self, *, name: str, group: list[str], role: list[str], email: str, **options: Any) -> None:
        password = create_account(name, email=email, groups=group, roles=role)
        self.stderr.write(f"Made the account {name}. Its password is shown only this once:", style_func=str)
        self.stdout.write(password)
