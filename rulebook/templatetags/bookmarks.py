from django import template
from django.contrib.auth.models import User
from django.db import connection

from rulebook.outline import Entry

register = template.Library()


@register.filter
def has_bookmarked(user: User, entry: Entry) -> bool:
    with connection.cursor() as cursor:  # every rule's page asks, and a queryset costs five times the query
        cursor.execute("SELECT 1 FROM rulebook_bookmark WHERE user_id = %s AND rule_id = %s", [user.pk, entry.rule_id])
        return cursor.fetchone() is not None
