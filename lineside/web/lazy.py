"""Views that are imported when first asked for, so that a command which only makes links need not load them."""

from typing import Any

from django.http import HttpRequest
from django.utils.module_loading import import_string


def lazy_view(dotted_name: str) -> Any:
    def view(request: HttpRequest, **route: Any) -> Any:
        return import_string(dotted_name)(request, **route)

    return view
