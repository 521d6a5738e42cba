"""The folder of daily backups: adding to it, and removing this site's own older ones."""

import re
import shutil
from datetime import UTC
from pathlib import Path

from django.utils import timezone
from django.utils.crypto import salted_hmac

from lineside.record.backing_up import back_up
from lineside.record.backup_file import check_backup
from rulebook.refusals import Refused


def add_backup(folder: Path) -> Path:
    """It is read back before it counts."""
    try:
        folder.mkdir(mode=0o700, exist_ok=True)  # not its parents, whose absence may be a disk that is not mounted
    except OSError as error:
        raise Refused(f"Cannot make the folder {folder}: {error.strerror}.") from error
    path = folder / f"lineside-{timezone.now().astimezone(UTC):%Y-%m-%dT%H%M%S}Z-{_site_mark()}.backup"
    back_up(path)
    try:
        check_backup(path)
    except Refused:
        path.unlink()
        raise Refused(f"{path} did not read back as it was written. Check the disk.") from None
    return path


def prune_backups(newest: Path, kept: int) -> None:
    """Keeps the last backup of each of the `kept` latest days, so that many in one day push out no earlier day's."""
    own = rf"lineside-(\d{{4}}-\d\d-\d\d)T\d{{6}}Z-{_site_mark()}\.backup"
    entries = [path for path in sorted(newest.parent.iterdir()) if not path.is_symlink()]
    days = {path: found[1] for path in entries if (found := re.fullmatch(own, path.name)) and path.is_file()}
    last_of_day = {day: path for path, day in days.items()}
    for path in days.keys() - {newest, *list(last_of_day.values())[-kept:]}:
        path.unlink(missing_ok=True)
    for path in entries:
        if re.fullmatch(rf"\.{own}\.\w+", path.name) and path.is_dir():  # left by a worker that was killed
            shutil.rmtree(path, ignore_errors=True)


def _site_mark() -> str:
    """Tells this site's files from another's in the same folder."""
    return salted_hmac("lineside backups", "", algorithm="sha256").hexdigest()[:8]
