"""Lets a badge ask whether its edition matches its seal."""

from django import template

from rulebook.editions import is_altered
from rulebook.integrity.noticing import noticed
from rulebook.models import Edition

register = template.Library()


@register.simple_tag(takes_context=True)
def edition_is_altered(context: template.Context) -> bool:
    """The edition of the line in a list, or else of the page. Where there is neither, any that the page drew on."""
    for edition in (context.get("edition"), context.get("current"), getattr(context.get("reading"), "edition", None)):
        if isinstance(edition, Edition):
            # A list has many past editions, and none is loaded only to be marked.
            return edition.pk in noticed().editions if context.get("standing") == "past" else is_altered(edition)
    return bool(noticed().editions)
