"""Dates in a query."""

import re
from datetime import date
from typing import Annotated

from pydantic import BeforeValidator


def _written_in_full(typed: object) -> object:
    """Left alone, pydantic would read a bare number as seconds since 1970."""
    if isinstance(typed, str) and not re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", typed):
        raise ValueError("write the date as YYYY-MM-DD")
    return typed


Day = Annotated[date, BeforeValidator(_written_in_full)]
