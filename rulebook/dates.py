"""Dates as people type them."""

import re
from collections.abc import Mapping
from datetime import date
from functools import cache

from rulebook.languages.files import languages
from rulebook.languages.saying import say
from rulebook.languages.words import any_word
from rulebook.refusals import Refused

YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]00:00(?::00)?)?")
YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4})")
DAY_THEN_NAME = r"(?P<day>\d{1,2})(?:%s|\.|°|º)?[ -]+(?P<month>[^\W\d]+)\.?,?[ -]+(?P<year>\d{4})"
NAME_THEN_DAY = r"(?P<month>[^\W\d]+)\.? +(?P<day>\d{1,2})%s?,? +(?P<year>\d{4})"


@cache
def months() -> Mapping[str, int]:
    """Their names in all languages."""
    years = (file.get("months", ()) for file in languages().values())
    return {name: number for year in years for number, names in enumerate(year, 1) for name in names.lower().split()}


def __getattr__(name: str) -> Mapping[str, int]:
    """MONTHS, without every command's reading the languages' files as it starts."""
    if name != "MONTHS":
        raise AttributeError(name)
    return months()


def parse_date(typed: str) -> date:
    """Reads 2027-03-01, 1.3.2027, 30/11/2027 and 1 March 2027. Refuses 01/03/2027, which is two different days."""
    text = " ".join(typed.split()).lower()
    try:
        if found := YEAR_FIRST.fullmatch(text):
            return date(*map(int, found.groups()))
        if found := YEAR_LAST.fullmatch(text):
            day, month, year = int(found[1]), int(found[3]), int(found[4])
            if found[2] == "/" and day != month and max(day, month) <= 12:
                raise Refused(
                    say("“%(typed)s” could be day first or month first. Write it as YYYY-MM-DD.", typed=typed)
                )
            return date(year, day, month) if found[2] == "/" and month > 12 else date(year, month, day)
        ending = any_word("ordinal_endings")
        if found := re.fullmatch(DAY_THEN_NAME % ending, text) or re.fullmatch(NAME_THEN_DAY % ending, text):
            return date(int(found["year"]), months()[found["month"]], int(found["day"]))
    except (ValueError, KeyError):
        pass
    raise Refused(say("“%(typed)s” is not a date. Write it as YYYY-MM-DD.", typed=typed[:60]))
