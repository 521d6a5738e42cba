"""Runs Lineside in other processes, on the database that the test is using."""

import os
import subprocess
import sys
from urllib.parse import urlsplit

from django.conf import settings
from django.db import connection


def own_database(folder):
    """The environment of a process with an SQLite database of its own."""
    return os.environ | {
        "LINESIDE_DATA": str(folder),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "lineside.settings",
    }


def shared_database():
    """The test must be transactional, or the process would not see its rows."""
    if connection.vendor == "sqlite":
        usual_name = settings.DATA_DIR / "lineside.sqlite3"
        usual_name.unlink(missing_ok=True)
        usual_name.symlink_to(connection.settings_dict["NAME"])
        return own_database(settings.DATA_DIR)
    url = urlsplit(os.environ["DATABASE_URL"])._replace(path=connection.settings_dict["NAME"]).geturl()
    return own_database(settings.DATA_DIR) | {"DATABASE_URL": url}


def run(environment, *arguments, **options):
    command = [sys.executable, "-m", "lineside", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300, **options)
