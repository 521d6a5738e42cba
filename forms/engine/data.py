"""Reads a form's data from JSON."""

import json
from typing import Any

from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused

DATA_CHARACTERS = 200_000


def read_data(text: str, filename: str) -> dict[str, Any]:
    """Numbers stay as they were written: the instruction 1.10 is not 1.1."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for key, value in pairs:
            if data.setdefault(key, value) != value:
                raise Refused(
                    say(
                        "%(filename)s: “%(key)s” is given twice, with different values.",
                        filename=filename,
                        key=key[:40],
                    )
                )
        return data

    if len(text) > DATA_CHARACTERS:
        raise Refused(
            say(
                "%(filename)s is larger than the limit of %(limit)s characters.",
                filename=filename,
                limit=grouped(DATA_CHARACTERS),
            )
        )
    try:
        data = json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise Refused(
            say(
                "%(filename)s, line %(lineno)s: this is not valid JSON (%(msg)s).",
                filename=filename,
                lineno=error.lineno,
                msg=error.msg,
            )
        ) from error
    except RecursionError as error:
        raise Refused(say("%(filename)s is nested too deep.", filename=filename)) from error
    if not isinstance(data, dict):
        raise Refused(
            say('%(filename)s must hold one object of field keys and values, like {"A": "4711"}.', filename=filename)
        )
    return data
