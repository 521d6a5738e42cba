"""Narrowing down lists of staff."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet

from rulebook.content import one_line
from rulebook.models import Staff

LINKS: dict[str, tuple[Any, str]] = {"roles": (Staff.roles.through, "role"), "areas": (Staff.areas.through, "area")}


def narrowed(people: QuerySet[User], asked: Mapping[str, str]) -> QuerySet[User]:
    """`role` and `area` are an id or "none"; `name` is words from a name, user name or address."""
    for link, field in LINKS.values():
        held, value = link.objects.filter(staff_id=OuterRef("pk")), asked.get(field, "")
        if value == "none":
            people = people.filter(~Exists(held))
        elif value.isdecimal():
            people = people.filter(Exists(held.filter(**{field: int(value[:15])})))
    for word in one_line(asked.get("name", "")[:200]).split()[:5]:
        fields = ("username", "first_name", "last_name", "email")
        people = people.filter(Q(*((f"{field}__icontains", word) for field in fields), _connector=Q.OR))
    return people
