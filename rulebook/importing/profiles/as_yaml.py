"""A profile as a file that a person can read and correct."""

import re
from collections.abc import Collection
from dataclasses import fields
from typing import Any

import yaml

from rulebook.content import one_line
from rulebook.importing.profiles.describing import describe_profile
from rulebook.importing.profiles.profile import PARTS, ROLE_PLACES, SIDE_HEADINGS, Level, Profile
from rulebook.importing.rule_numbers import example_number
from rulebook.refusals import Refused

CHOICES = {"role_places": ROLE_PLACES, "apart": PARTS, "side_headings": SIDE_HEADINGS}
KEYS = [field.name for field in fields(Profile)]
TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
LONGEST = 200_000


def profile_as_yaml(profile: Profile) -> str:
    said = "".join(f"# {one_line(sentence)}\n" for sentence in describe_profile(profile))
    return said + yaml.safe_dump(profile_as_data(profile), allow_unicode=True, sort_keys=False, width=120)


def profile_as_data(profile: Profile) -> dict[str, Any]:
    """Fit for JSON too."""
    data = {key: list(value) if isinstance(value, tuple) else value for key, value in profile.stated().items()}
    if profile.numbering:
        data["numbering"] = [_level_as_data(level) for level in profile.numbering]
    return data


def _level_as_data(level: Level) -> dict[str, Any]:
    within = {"within": level.within} if level.within else {}
    return {"like": level.like, **within, **({} if level.ordered else {"ordered": False})}


def profile_from_yaml(text: str) -> Profile:
    if len(text) > LONGEST:
        raise Refused("This is too long to be a profile. Check that it is the right file.")
    try:
        return profile_from_data(yaml.load(text, yaml.BaseLoader) or {})  # 1.10 stays text, and no object is built
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f" at line {mark.line + 1}" if mark else ""
        raise Refused(f"The profile is not valid YAML{where}. Put values with : or # in quotation marks.") from None


def profile_from_data(data: object) -> Profile:
    """A key that is left out is worked out from the document. An empty list means that there are none."""
    values: dict[str, Any] = {}
    for key, value in _mapping(data, "The profile", KEYS).items():
        if key == "language":
            values[key] = _language(_text(value, key))
        elif key == "modules":
            values[key] = _truth(value, key)
        elif key == "numbering":
            values[key] = tuple(dict.fromkeys(map(_level, _list(value))))
        else:
            values[key] = tuple(dict.fromkeys(filter(None, (_word(item, key) for item in _list(value)))))
    return Profile(**values)


def _mapping(data: object, what: str, keys: Collection[str]) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise Refused(f"{what} must be lines of “key: value”. Its keys are {', '.join(keys)}.")
    found = {re.sub("[ -]", "_", str(key).strip().lower()): value for key, value in data.items()}
    if unknown := [key for key in found if key not in keys]:
        raise Refused(f"{what} has a key “{unknown[0][:60]}”, which means nothing. Its keys are {', '.join(keys)}.")
    return found


def _list(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value] if value else []


def _text(value: object, key: str) -> str:
    if not isinstance(value, str) or len(value) > 500:
        raise Refused(f"In the profile, each value of “{key}” must be a short line of text.")
    return one_line(value)


def _truth(value: object, key: str) -> bool:
    if not isinstance(value, str | bool) or str(value).lower() not in TRUTHS:
        raise Refused(f"In the profile, “{key}” must be true or false.")
    return TRUTHS[str(value).lower()]


def _language(code: str) -> str:
    if code and not re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})?", code):
        raise Refused(f"In the profile, the language “{code}” must be a code such as en or it.")
    language, dash, region = code.partition("-")
    return language.lower() + dash + region


def _word(value: object, key: str) -> str:
    word = _text(value, key)
    if key in CHOICES and word.lower() not in CHOICES[key]:
        raise Refused(f"In the profile, “{key}” cannot be “{word}”. Use {', '.join(CHOICES[key])}.")
    return word.lower() if key in CHOICES else _example(word) if key == "not_numbers" else word


def _level(value: object) -> Level:
    data = _mapping({"like": value} if isinstance(value, str) else value, "A numbering", ("like", "within", "ordered"))
    within = _text(data.get("within", ""), "within")
    like = _example(_text(data.get("like", ""), "like"))
    return Level(like, within and _example(within), _truth(data.get("ordered", True), "ordered"))


def _example(typed: str) -> str:
    if not example_number(typed):
        raise Refused(f"“{typed}” is not a number that Lineside can read. Give one as it stands, such as 4.2.1 or § 5.")
    return typed
