"""The time zones that a book or a post may have: those that a browser knows by the same name."""

from functools import cache
from pathlib import Path
from zoneinfo import TZPATH, available_timezones

# Files that lie among a machine's zones, and name no place.
NO_PLACES = frozenset({"localtime", "Factory", "posixrules"})


@cache
def time_zones() -> tuple[str, ...]:
    return tuple(sorted((available_timezones() | {"UTC"}) - NO_PLACES))


def proper_name(zone: str) -> str:
    """The name of the zone whose clock `zone` shows on this machine. `Factory` shows UTC."""
    if zone not in NO_PLACES:
        return zone
    if (file := _file_of(zone)) is None:
        return "UTC"
    rules = file.read_bytes()
    same = [name for name in time_zones() if (other := _file_of(name)) and other.read_bytes() == rules]
    linked_to = [name for name in same if str(file.resolve()).endswith(f"/{name}")]
    return "UTC" if "UTC" in same or not same else max(linked_to or same, key=lambda name: ("/" in name, len(name)))


def _file_of(zone: str) -> Path | None:
    return next((path for folder in TZPATH if (path := Path(folder, zone)).is_file()), None)
