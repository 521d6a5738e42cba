from django import template
from django.contrib.auth.models import User

from rulebook.outline import Entry

register = template.Library()


@register.filter
def has_bookmarked(user: User, entry: Entry) -> bool:
    return user.bookmarks.filter(rule_id=entry.rule_id).exists()
