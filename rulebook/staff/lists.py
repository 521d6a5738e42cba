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
from rulebook.files.places import say_place
from rulebook.files.tables import Row, read_table
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import in_english, reason_of
from rulebook.languages.saying import later, say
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
NO_USER_NAME = later("“%(words)s” is not a user name: use letters, digits and @ . + - _.")
NO_ADDRESS = later("“%(words)s” is not an e-mail address.")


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
            lacks_column = "has no column" in in_english(reason_of(without_usernames))
            raise (without_addresses if lacks_column else without_usernames) from None
    if not 0 < len(table.rows) <= PEOPLE_IN_A_LIST:
        raise Refused(
            say(
                "%(filename)s lists %(count)s people. A list has from 1 to %(most)s.",
                filename=filename,
                count=grouped(len(table.rows)),
                most=grouped(PEOPLE_IN_A_LIST),
            )
        )
    people: dict[str, Person] = {}
    faults = []
    for row in table.rows:
        try:
            person = _person(row, known)
            if (first := people.setdefault(fold(person.username), person)) is not person:
                raise _fault(
                    row.place(),
                    say(
                        "%(name)s is in %(place)s too. List each person once.",
                        name=person.username,
                        place=say_place(first.place),
                    ),
                )
        except Refused as fault:
            faults.append(str(fault))
    if faults:
        more = (
            [say("And %(count)s more.", count=grouped(len(faults) - FAULTS_SHOWN))]
            if len(faults) > FAULTS_SHOWN
            else []
        )
        raise Refused("\n".join([say("Nobody was loaded."), *faults[:FAULTS_SHOWN], *more]))
    remarks: list[str] = [
        say("Not read: %(place)s (“%(words)s”).", place=say_place(place), words=one_line(words.partition("\n")[0])[:40])
        for place, words in table.unread
    ]
    remarks = remarks[:FAULTS_SHOWN] + [in_place(caution.place, caution.message) for caution in table.cautions]
    if table.guessed_encoding:
        remarks.append(
            say(
                "The file does not state its encoding and was read as %(encoding)s. Check the names.",
                encoding=table.guessed_encoding,
            )
        )
    return list(people.values()), remarks


def in_place(place: str, message: str) -> str:
    return say("In %(place)s: %(message)s", place=say_place(place), message=message)


def _fault(place: str, message: str) -> Refused:
    return Refused(in_place(place, message))


def _person(row: Row, known: Known) -> Person:
    column = "username" if row["username"] or "email" not in row.cells else "email"
    username = unicodedata.normalize("NFKC", one_line(row[column]))
    if any(stretch.script for stretch in stretches_of(row.cells.get(column, ""))):
        raise _fault(
            row.place(column), say("part of “%(words)s” is raised or lowered. Type it plainly.", words=row[column][:40])
        )
    if not username:
        raise _fault(row.place(), say("there is neither a user name nor an e-mail address."))
    _check(row, column, username, UnicodeUsernameValidator(), NO_USER_NAME)
    details: dict[str, str] = {
        name: one_line(row[name]) for name in ("first_name", "last_name", "email") if name in row.cells
    }
    if "name" in row.cells and "last_name" not in details:
        if "first_name" in details:
            details["last_name"] = one_line(row["name"])
        else:
            details["first_name"], _, details["last_name"] = one_line(row["name"]).partition(" ")
    for name, value in details.items():
        _check(row, name, value, validate_email if name == "email" and value else len, NO_ADDRESS)
    roles, groups = _names(row, "roles", known.roles or ()), _names(row, "permissions", known.groups) or []
    if roles and any(fold(role) in EVERYONE for role in roles):
        roles = []
    for role in roles or ():
        if known.roles is not None and fold(role) not in known.roles:
            raise _fault(
                row.place("roles"), say("there is no role “%(role)s”. Correct it, or allow new roles.", role=role)
            )
    for group in groups:
        if fold(group) not in known.groups:
            raise _fault(
                row.place("permissions"),
                say("“%(group)s” is not one of %(groups)s.", group=group, groups=", ".join(known.groups)),
            )
    areas = _names(row, "areas", known.areas)
    if areas and any(fold(area) in EVERYONE for area in areas):
        areas = []
    return Person(row.place(), username, details, roles, areas, groups)


def _check(row: Row, column: str, value: str, validate: Callable[[str], object], otherwise: str) -> None:
    if len(value) > NAME_CHARACTERS:
        raise _fault(
            row.place(column),
            say("“%(words)s…” is longer than %(most)s characters.", words=value[:40], most=NAME_CHARACTERS),
        )
    try:
        validate(value)
    except ValidationError:
        raise _fault(row.place(column), say(otherwise, words=value)) from None


def _names(row: Row, column: str, known: Collection[str]) -> list[str] | None:
    """Commas part names too, except within a name that is already known."""
    if column not in row.cells:
        return None
    parts = re.split(r"[;|\n]", row[column])
    names = [one_line(name) for part in parts for name in ([part] if fold(part) in known else part.split(","))]
    if any(len(name) > limits.NAME_CHARACTERS for name in names):
        raise _fault(row.place(column), say("a name is longer than %(most)s characters.", most=limits.NAME_CHARACTERS))
    return [name for name in names if name.strip("-–")]
