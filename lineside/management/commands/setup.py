from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q

from lineside.installing import set_up
from rulebook.management.base import PlainCommand


class Command(PlainCommand):
    help = "Creates or migrates the database and loads the form definitions. It asks nothing, and is safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="also load the demo railway and its accounts, once")

    def handle(self, *, demo: bool, **options: Any) -> None:
        set_up()
        self.stdout.write(f"Lineside is set up. Its data folder is {settings.DATA_DIR}")
        if demo:
            self._load_demo()
        if not User.objects.filter(Q(groups__name="administrator") | Q(is_superuser=True), is_active=True).exists():
            self.stdout.write("Make the first administrator with: lineside add_user NAME --group administrator")

    def _load_demo(self) -> None:
        from lineside.demo import load_demo

        passwords = load_demo()
        if not passwords:
            self.stdout.write("The demo is already loaded. `lineside changepassword NAME` replaces a lost password.")
            return
        self.stdout.write("\nThe demo's accounts and their passwords, shown only this once:\n\n")
        for name, password in passwords.items():
            self.stdout.write(f"  {name:{max(map(len, passwords))}}  {password}")
        self.stdout.write("")
