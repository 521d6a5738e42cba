"""Lets a draft's page show how an urgent amendment carries into the later editions."""

from typing import Any

from django import template

from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.urgent.presenting import shown_carries

register = template.Library()


@register.simple_tag
def carrying(draft: Edition) -> dict[str, Any]:
    if draft.is_urgent:
        return {"amends": shelf_of(draft.book).before(draft), "carries": shown_carries(draft)}
    if draft.is_published or not draft.valid_from:
        return {}
    shelf = shelf_of(draft.book)
    amends = shelf.in_force(draft.valid_from)
    return {"could_amend": amends if amends != shelf.latest() and draft.valid_from >= draft.book.today() else None}
