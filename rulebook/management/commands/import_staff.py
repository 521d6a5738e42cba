from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db import transaction

from rulebook import limits
from rulebook.mail import mail_is_set, site_address
from rulebook.management.base import PlainCommand
from rulebook.staff.invitations import invitations_as_csv
from rulebook.staff.loading import load_staff


class Command(PlainCommand):
    help = "Loads staff, with their roles and areas, from CSV or XLSX. Prints the new people's invitation links as CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--add-roles", action="store_true", help="make the roles that are new, instead of refusing")
        parser.add_argument("--encoding", help="of a CSV file that is misread, such as cp1250")
        parser.add_argument("--dry-run", action="store_true", help="check the list and change nothing")
        parser.add_argument("-o", "--output", metavar="FILE", help="where to write the links")

    def handle(self, *, file: Path, add_roles: bool, dry_run: bool, output: str | None, **options: Any) -> None:
        with file.open("rb") as opened:
            data = opened.read(limits.UPLOAD_BYTES + 1)
        with transaction.atomic():  # nobody is loaded if their links cannot be written
            loaded = load_staff(
                data, file.name, by=None, add_roles=add_roles, dry_run=dry_run, encoding=options["encoding"]
            )
            if not dry_run:
                self.deliver(invitations_as_csv(loaded.added, site_address("")), output)
        mailing = ["Invitations are being mailed."] if loaded.added and mail_is_set() else []
        for line in (str(loaded), *loaded.remarks, *(["A dry run: nothing was changed."] if dry_run else mailing)):
            self.stderr.write(line, style_func=str)
