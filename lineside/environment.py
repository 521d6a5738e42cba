"""Reads what the settings are made from: environment variables, and the key kept in the data folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from rulebook.clocks.zones import proper_name

YES, NO = ("1", "true", "yes", "on"), ("", "0", "false", "no", "off")
WRITE_LOCK_SECONDS = 120  # how long a writer waits for SQLite's one lock: longer than a large import holds it
KEY_CHARACTERS = 32

with_allauth = True  # the command sets this before the settings are read


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    if text(name).lower() not in YES + NO:
        _stop(f"{name} must be 1 or 0, not “{text(name)}”.")
    return text(name).lower() in YES


def number(name: str, default: int, *, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        _stop(f"{name} must be a whole number of {least} or more, not “{value}”.")
    return int(value)


def choice(name: str, *choices: str) -> str:
    """The first choice is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        _stop(f"{name} must be one of {', '.join(choices)}, not “{value}”.")
    return value


def key(name: str) -> str:
    if 0 < len(text(name)) < KEY_CHARACTERS:
        _stop(f"{name} must be {KEY_CHARACTERS} random characters or more.")
    return text(name)


def folder(name: str) -> Path | None:
    if not text(name):
        return None
    if not (path := Path(text(name)).expanduser()).is_absolute():
        _stop(f"{name} must be a whole path, such as /var/lib/lineside/backups, not “{text(name)}”.")
    return path


def time_zone() -> str:
    name = text("LINESIDE_TIME_ZONE", "UTC")
    try:
        return proper_name(ZoneInfo(name).key)
    except (KeyError, ValueError, OSError):
        _stop(f"LINESIDE_TIME_ZONE must name a time zone, such as Europe/Copenhagen, not “{name}”.")


def site_url() -> str:
    url = text("LINESIDE_URL", "http://127.0.0.1:8000").rstrip("/")
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and not parts.path:
            return f"{parts.scheme}://{parts.netloc.lower()}"
    _stop(f"LINESIDE_URL must be an address with no path, such as https://rules.example.org, not “{url}”.")


def data_folder(checkout: Path | None) -> Path:
    """The default does not depend on the working directory, so every command finds the same data."""
    default = checkout / "data" if checkout else Path(text("XDG_DATA_HOME", "~/.local/share"), "lineside")
    folder = Path(text("LINESIDE_DATA") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        _stop(f"Cannot make the data folder {folder}: {error.strerror}. Name another in LINESIDE_DATA.")
    return folder


def secret_key(folder: Path) -> str:
    if given := text("LINESIDE_SECRET_KEY"):
        return given
    path = folder / "secret-key"
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=folder) as new, suppress(FileExistsError):
                new.write(secrets.token_urlsafe(50))
                new.flush()
                os.fsync(new.fileno())
                # A link appears whole and never replaces: of processes that start together, all use the first key.
                os.link(new.name, path)
        return path.read_text().strip() or _stop(f"{path} is empty. Remove it, and a new key will be made.")
    except OSError as error:
        _stop(f"Cannot use {path}: {error.strerror}.")


def has_fcntl() -> bool:
    """Windows has none."""
    try:
        import fcntl  # noqa: F401
    except ImportError:
        return False
    return True


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    if not url:
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA journal_size_limit=67108864"
        return {
            "ENGINE": "rulebook.sqlite" if has_fcntl() else "django.db.backends.sqlite3",
            "NAME": folder / "lineside.sqlite3",
            "CONN_MAX_AGE": None,
            "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": WRITE_LOCK_SECONDS, "init_command": pragmas},
        }
    import dj_database_url

    with suppress(ValueError):
        if url.startswith(("postgres://", "postgresql://")):
            return dict(dj_database_url.parse(url, conn_max_age=None, conn_health_checks=True))
    _stop("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/NAME, with special characters %-encoded.")


def _stop(reason: str) -> NoReturn:
    raise SystemExit(reason)
