"""Reads a form's data from JSON."""

import json
from typing import Any

from rulebook.refusals import Refused

DATA_CHARACTERS = 200_000


def read_data(text: str, filename: str) -> dict[str, Any]:
    """Numbers stay as they were written: the instruction 1.10 is not 1.1."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for key, value in pairs:
            if data.setdefault(key, value) != value:
                raise Refused(f"{filename}: “{key[:40]}” is given twice, with different values.")
        return data

    if len(text) > DATA_CHARACTERS:
        raise Refused(f"{filename} is larger than the limit of {DATA_CHARACTERS:,} characters.")
    try:
        data = json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise Refused(f"{filename}, line {error.lineno}: this is not valid JSON ({error.msg}).") from error
    except RecursionError as error:
        raise Refused(f"{filename} is nested too deep.") from error
    if not isinstance(data, dict):
        raise Refused(f'{filename} must hold one object of field keys and values, like {{"A": "4711"}}.')
    return data
