"""A rule's text without its markup, for lists that name a rule by its first words."""

from django import template

from rulebook.search.lines import as_one_line

register = template.Library()
register.filter("one_line", as_one_line)
