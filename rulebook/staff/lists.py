"""Reads a staff list. A column that the file lacks is None, and leaves what is stored alone."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass

from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from rulebook import limits
from rulebook.content import EVERYONE, fold, one_line
from rulebook.files.cells import stretches_of
from rulebook.files.tables import Row, read_table
from rulebook.refusals import Refused

COLUMNS = {
    "username": ["user", "login", "account", "staff number", "staff id", "employee number", "employee id"],
    "email": ["email address", "mail"],
    "name": ["full name"],
    "first_name": ["given name", "forename"],
    "last_name": ["surname", "family name"],
    "roles": ["role"],
    "areas": ["area", "route", "routes", "depot"],
    "permissions": ["permission", "permission groups", "groups"],
}
PEOPLE_IN_A_LIST = 100_000
FAULTS_SHOWN = 10
NAME_CHARACTERS = 150  # of Django's user model


@dataclass(frozen=True, slots=True)
class Person:
    place: str
    username: str
    details: dict[str, str]  # those of first_name, last_name and email that the file gives
    roles: list[str] | None
    areas: list[str] | None
    groups: list[str]


@dataclass(frozen=True)
class Known:
    """Folded names. With `roles` None, any role is welcome."""

    roles: Collection[str] | None
    areas: Collection[str]
    groups: Collection[str]


def read_staff_list(data: bytes, filename: str, known: Known, encoding: str | None) -> tuple[list[Person], list[str]]:
    """The people, and remarks on what was left out or guessed. Refuses with the place of each fault."""
    try:
        table = read_table(data, filename, COLUMNS, ["username"], encoding)
    except Refused as without_usernames:
        try:
            table = read_table(data, filename, COLUMNS, ["email"], encoding)
        except Refused as without_addresses:
            raise (without_addresses if "has no column" in str(without_usernames) else without_usernames) from None
    if not 0 < len(table.rows) <= PEOPLE_IN_A_LIST:
        raise Refused(f"{filename} lists {len(table.rows):,} people. A list has from 1 to {PEOPLE_IN_A_LIST:,}.")
    people: dict[str, Person] = {}
    faults = []
    for row in table.rows:
        try:
            person = _person(row, known)
            if (first := people.setdefault(fold(person.username), person)) is not person:
                raise Refused(f"In {row.place()}: {person.username} is in {first.place} too. List each person once.")
        except Refused as fault:
            faults.append(str(fault))
    if faults:
        more = [f"And {len(faults) - FAULTS_SHOWN:,} more."] if len(faults) > FAULTS_SHOWN else []
        raise Refused("\n".join(["Nobody was loaded.", *faults[:FAULTS_SHOWN], *more]))
    remarks = [f"Not read: {place} (“{one_line(words.partition(chr(10))[0])[:40]}”)." for place, words in table.unread]
    remarks = remarks[:FAULTS_SHOWN] + [f"In {caution.place}: {caution.message}" for caution in table.cautions]
    if table.guessed_encoding:
        remarks.append(
            f"The file does not state its encoding and was read as {table.guessed_encoding}. Check the names."
        )
    return list(people.values()), remarks


def _person(row: Row, known: Known) -> Person:
    column = "username" if row["username"] or "email" not in row.cells else "email"
    username = unicodedata.normalize("NFKC", one_line(row[column]))
    if any(stretch.script for stretch in stretches_of(row.cells.get(column, ""))):
        raise Refused(f"In {row.place(column)}: part of “{row[column][:40]}” is raised or lowered. Type it plainly.")
    if not username:
        raise Refused(f"In {row.place()}: there is neither a user name nor an e-mail address.")
    _check(row, column, username, UnicodeUsernameValidator(), "a user name: use letters, digits and @ . + - _")
    details: dict[str, str] = {
        name: one_line(row[name]) for name in ("first_name", "last_name", "email") if name in row.cells
    }
    if "name" in row.cells and "last_name" not in details:
        if "first_name" in details:
            details["last_name"] = one_line(row["name"])
        else:
            details["first_name"], _, details["last_name"] = one_line(row["name"]).partition(" ")
    for name, value in details.items():
        _check(row, name, value, validate_email if name == "email" and value else len, "an e-mail address")
    roles, groups = _names(row, "roles", known.roles or ()), _names(row, "permissions", known.groups) or []
    if roles and any(fold(role) in EVERYONE for role in roles):
        roles = []
    for role in roles or ():
        if known.roles is not None and fold(role) not in known.roles:
            raise Refused(f"In {row.place('roles')}: there is no role “{role}”. Correct it, or allow new roles.")
    for group in groups:
        if fold(group) not in known.groups:
            raise Refused(f"In {row.place('permissions')}: “{group}” is not one of {', '.join(known.groups)}.")
    areas = _names(row, "areas", known.areas)
    if areas and any(fold(area) in EVERYONE for area in areas):
        areas = []
    return Person(row.place(), username, details, roles, areas, groups)


def _check(row: Row, column: str, value: str, validate: Callable[[str], object], what: str) -> None:
    if len(value) > NAME_CHARACTERS:
        raise Refused(f"In {row.place(column)}: “{value[:40]}…” is longer than {NAME_CHARACTERS} characters.")
    try:
        validate(value)
    except ValidationError:
        raise Refused(f"In {row.place(column)}: “{value}” is not {what}.") from None


def _names(row: Row, column: str, known: Collection[str]) -> list[str] | None:
    """Commas part names too, except within a name that is already known."""
    if column not in row.cells:
        return None
    parts = re.split(r"[;|\n]", row[column])
    names = [one_line(name) for part in parts for name in ([part] if fold(part) in known else part.split(","))]
    if any(len(name) > limits.NAME_CHARACTERS for name in names):
        raise Refused(f"In {row.place(column)}: a name is longer than {limits.NAME_CHARACTERS} characters.")
    return [name for name in names if name.strip("-–")]
