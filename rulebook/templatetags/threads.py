"""What the person looking at a review thread may do in it."""

from django import template

from rulebook.review import may_resolve, objectors_in

register = template.Library()
register.filter(objectors_in)
register.simple_tag(may_resolve)
