"""Tells a manager that a report leaves out other areas or books, so that it is not taken for the whole."""

from typing import Any

from django import template
from django.urls import reverse

from rulebook.access import closed_books, oversight_of
from rulebook.models import Area

register = template.Library()


@register.inclusion_tag("rulebook/staff/reach.html", takes_context=True)
def reach_note(context: Any) -> dict[str, Any]:
    oversight = oversight_of(user := context["user"])
    return {
        "oversight": oversight,
        "is_staff_list": context["request"].path == reverse("staff"),
        "areas": Area.objects.filter(pk__in=oversight.areas) if oversight else (),
        "has_closed_books": bool(closed_books(user)),
    }
