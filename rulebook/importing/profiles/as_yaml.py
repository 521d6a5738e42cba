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
from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

OF_PROFILE = (
    later("The profile must be lines of “key: value”. Its keys are %(keys)s."),
    later("The profile has a key “%(key)s”, which means nothing. Its keys are %(keys)s."),
)
OF_NUMBERING = (
    later("A numbering must be lines of “key: value”. Its keys are %(keys)s."),
    later("A numbering has a key “%(key)s”, which means nothing. Its keys are %(keys)s."),
)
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
        raise Refused(say("This is too long to be a profile. Check that it is the right file."))
    try:
        return profile_from_data(yaml.load(text, yaml.BaseLoader) or {})  # 1.10 stays text, and no object is built
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        fault = (
            say("The profile is not valid YAML at line %(line)s.", line=mark.line + 1)
            if mark
            else say("The profile is not valid YAML.")
        )
        raise Refused(joined([fault, say("Put values with : or # in quotation marks.")])) from None


def profile_from_data(data: object) -> Profile:
    """A key that is left out is worked out from the document. An empty list means that there are none."""
    values: dict[str, Any] = {}
    for key, value in _mapping(data, OF_PROFILE, KEYS).items():
        if key == "language":
            values[key] = _language(_text(value, key))
        elif key == "modules":
            values[key] = _truth(value, key)
        elif key == "numbering":
            values[key] = tuple(dict.fromkeys(map(_level, _list(value))))
        else:
            values[key] = tuple(dict.fromkeys(filter(None, (_word(item, key) for item in _list(value)))))
    return Profile(**values)


def _mapping(data: object, refusals: tuple[str, str], keys: Collection[str]) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise Refused(say(refusals[0], keys=", ".join(keys)))
    found = {re.sub("[ -]", "_", str(key).strip().lower()): value for key, value in data.items()}
    if unknown := [key for key in found if key not in keys]:
        raise Refused(say(refusals[1], key=unknown[0][:60], keys=", ".join(keys)))
    return found


def _list(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value] if value else []


def _text(value: object, key: str) -> str:
    if not isinstance(value, str) or len(value) > 500:
        raise Refused(say("In the profile, each value of “%(key)s” must be a short line of text.", key=key))
    return one_line(value)


def _truth(value: object, key: str) -> bool:
    if not isinstance(value, str | bool) or str(value).lower() not in TRUTHS:
        raise Refused(say("In the profile, “%(key)s” must be true or false.", key=key))
    return TRUTHS[str(value).lower()]


def _language(code: str) -> str:
    if code and not re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})?", code):
        raise Refused(say("In the profile, the language “%(code)s” must be a code such as en or it.", code=code))
    language, dash, region = code.partition("-")
    return language.lower() + dash + region


def _word(value: object, key: str) -> str:
    word = _text(value, key)
    if key in CHOICES and word.lower() not in CHOICES[key]:
        raise Refused(
            say(
                "In the profile, “%(key)s” cannot be “%(word)s”. Use %(names)s.",
                key=key,
                word=word,
                names=", ".join(CHOICES[key]),
            )
        )
    return word.lower() if key in CHOICES else _example(word) if key == "not_numbers" else word


def _level(value: object) -> Level:
    data = _mapping({"like": value} if isinstance(value, str) else value, OF_NUMBERING, ("like", "within", "ordered"))
    within = _text(data.get("within", ""), "within")
    like = _example(_text(data.get("like", ""), "like"))
    return Level(like, within and _example(within), _truth(data.get("ordered", True), "ordered"))


def _example(typed: str) -> str:
    if not example_number(typed):
        raise Refused(
            say(
                "“%(typed)s” is not a number that Lineside can read. Give one as it stands, such as 4.2.1 or § 5.",
                typed=typed,
            )
        )
    return typed
