"""What an import said, in the language of whoever reads it now."""

from django import template

from rulebook.files.places import say_place
from rulebook.languages.retelling import for_reader
from rulebook.languages.saying import Said

register = template.Library()
register.filter("retold", for_reader)
register.filter("place", say_place)


@register.filter
def quoted(words: str) -> str:
    """The file's own words stay as they are. Only what the import put around them is said again."""
    return for_reader(words) if isinstance(words, Said) else words
