"""Lets the board and its paper ask whether the register is whole."""

from django import template

from forms.seals import is_register_altered

register = template.Library()
register.simple_tag(is_register_altered)
