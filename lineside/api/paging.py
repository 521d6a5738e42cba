"""The shape of every list that can grow long."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

Item = TypeVar("Item")


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=1_000_000_000)


class Page(BaseModel, Generic[Item]):
    count: int = Field(description="On all pages together.")
    next: str | None = Field(description="The path of the next page.")
    items: list[Item]


def page_of(
    request: HttpRequest,
    things: Sequence[Any] | QuerySet[Any],
    paging: Paging,
    as_json: Callable[[Any], Any],
    **pin: str,
) -> dict[str, Any]:
    """`pin` goes into the next page's address, so that midnight between two pages cannot mix two editions."""
    count, end = things.count() if isinstance(things, QuerySet) else len(things), paging.offset + paging.limit
    items = [as_json(thing) for thing in things[paging.offset : end]]
    return {"count": count, "next": next_page(request, end, **pin) if end < count else None, "items": items}


def next_page(request: HttpRequest, offset: int, **pin: str) -> str:
    query = request.GET.copy()
    for name, value in {**pin, "offset": str(offset)}.items():
        query[name] = value
    return f"{request.path}?{query.urlencode()}"
