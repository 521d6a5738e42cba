"""Marking words as inserted, outside a rule's text."""

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from rulebook.redline.html import signs_apart

register = template.Library()


@register.filter
def inserted(words: str) -> SafeString:
    return format_html("<ins>{}</ins>", mark_safe(signs_apart(escape(words))))
