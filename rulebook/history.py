"""Tells django-simple-history who made a change and why."""

from typing import TypeVar

from django.db.models import Model

from rulebook.access import Actor

Row = TypeVar("Row", bound=Model)


def signed(row: Row, by: Actor, reason: str = "") -> Row:
    vars(row).update(_history_user=by, _change_reason=reason)
    return row


def save_with_history(row: Row, by: Actor, reason: str = "") -> Row:
    signed(row, by, reason).save()
    return row
