"""Putting a backup in the place of all that the database holds."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from lineside.installing import migrate, set_up
from lineside.record.backing_up import back_up
from lineside.record.backup_file import check_backup, read_tables
from lineside.record.losses import keep_counters_ahead, losses_by
from lineside.record.tables import Migration, applied_migrations, replace_tables
from rulebook.models import Book, Seal
from rulebook.refusals import Refused
from rulebook.search.index import rebuild_index

UPGRADE = "import django, sys; django.setup(); from lineside.record.restoring import upgrade; upgrade(*sys.argv[1:])"


def restore(path: Path, *, overwrite: bool = False, warn: Callable[[str], object] = lambda losses: None) -> str:
    """Whole or not at all. Returns when the backup was made. `warn` is told first which issued forms will be lost."""
    about = check_backup(path)
    migrations = _migrations_of(about)
    if not set(migrations) <= MigrationLoader(None).disk_migrations.keys():
        raise Refused(f"{path} was made by a later release of Lineside. Upgrade, then restore it.")
    migrate()
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as scratch:
        source = path if migrations == applied_migrations() else _upgraded(path, Path(scratch))
        with transaction.atomic():
            losses = losses_by(source)
            if not overwrite and any(model.objects.exists() for model in (Book, User, Seal)):
                raise Refused(
                    f"This database holds data already. To replace all of it, add --overwrite.\n{losses}".strip()
                )
            if str(losses):
                warn(str(losses))
            replace_tables(read_tables(source))
            rebuild_index()
            keep_counters_ahead(losses, str(about["made_at"]))
    ContentType.objects.clear_cache()
    set_up()
    return str(about["made_at"])


def upgrade(old: str, new: str) -> None:
    """In an empty database: go to the old backup's release, load it, migrate as an upgrade does, and back that up."""
    executor, migrations = MigrationExecutor(connection), _migrations_of(check_backup(Path(old)))
    executor.migrate(list(dict(migrations).items()))  # each app's last
    with transaction.atomic():
        replace_tables(read_tables(Path(old)))
    migrate()
    back_up(Path(new))


def _upgraded(path: Path, scratch: Path) -> Path:
    """In a process and a database of its own, so that a migration which fails leaves the real one untouched."""
    own_database = {"LINESIDE_DATA": str(scratch), "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "lineside.settings"}
    command = [sys.executable, "-P", "-c", UPGRADE, str(path), str(scratch / "upgraded")]
    result = subprocess.run(command, env=os.environ | own_database, capture_output=True, text=True)
    if result.returncode:
        cause = result.stderr.strip().rpartition("\n")[2]
        raise Refused(f"{path} could not be brought up to this release, so nothing was restored. {cause}")
    return scratch / "upgraded"


def _migrations_of(about: dict[str, list[list[str]]]) -> list[Migration]:
    return sorted((app, name) for app, name in about["migrations"])
