"""Writing everything that cannot be made again into one file."""

from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from lineside.record.backup_file import write_backup
from lineside.record.snapshot import snapshot
from lineside.record.tables import applied_migrations, dump_tables
from rulebook.refusals import Refused


def back_up(path: Path) -> None:
    target = path.resolve()
    if target.parent == settings.DATA_DIR and target.name.startswith(("lineside.sqlite3", "secret-key")):
        raise Refused(f"{path} is one of Lineside's own files. Choose another name.")
    with snapshot():
        if not (migrations := applied_migrations()):
            raise Refused(
                "There is nothing to back up: the database is not set up. Check LINESIDE_DATA and DATABASE_URL."
            )
        about = {"made_at": timezone.now(), "database": connection.vendor, "migrations": migrations}
        write_backup(target, about, dump_tables())
