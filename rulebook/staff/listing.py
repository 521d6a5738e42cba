"""Narrowing down lists of staff."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet

from rulebook.models import Staff
from rulebook.search.names import named

LINKS: dict[str, tuple[Any, str]] = {"roles": (Staff.roles.through, "role"), "areas": (Staff.areas.through, "area")}


def narrowed(people: QuerySet[User], asked: Mapping[str, str]) -> QuerySet[User]:
    """`role` and `area` are an id or "none"; `name` is words from a name, user name or address."""
    for link, field in LINKS.values():
        held, value = link.objects.filter(staff_id=OuterRef("pk")), asked.get(field, "")
        if value == "none":
            people = people.filter(~Exists(held))
        elif value.isdecimal():
            people = people.filter(Exists(held.filter(**{field: int(value[:15])})))
    return people.filter(named(asked.get("name", ""), "username", "first_name", "last_name", "email"))
