"""The way up to the app that links books to each other, which the rulebook may not import."""

from importlib import import_module
from typing import Any

from django.conf import settings


def between_books() -> Any:
    """The module that LINESIDE_LINKS names. Its functions say what the rulebook may ask."""
    return import_module(settings.LINESIDE_LINKS)
