"""Marking words as inserted, outside a rule's text."""

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from rulebook.redline.html import as_inserted

register = template.Library()


@register.filter
def inserted(words: str) -> SafeString:
    return mark_safe(as_inserted(escape(words)))
