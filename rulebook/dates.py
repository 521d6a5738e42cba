"""Dates as people type them."""

import re
from datetime import date

from rulebook.languages.saying import say
from rulebook.refusals import Refused

MONTHS = {
    name: number
    for names in (
        "january february march april may june july august september october november december",
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "januar februar marts april maj juni juli august september oktober november december",
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "januar februar märz april mai juni juli august september oktober november dezember",
    )
    for number, name in enumerate(names.split(), 1)
} | {"sept": 9}
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]00:00(?::00)?)?")
YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4})")
DAY_THEN_NAME = re.compile(r"(?P<day>\d{1,2})(?:st|nd|rd|th|\.|°)?[ -]+(?P<month>[^\W\d]+)\.?,?[ -]+(?P<year>\d{4})")
NAME_THEN_DAY = re.compile(r"(?P<month>[^\W\d]+)\.? +(?P<day>\d{1,2})(?:st|nd|rd|th)?,? +(?P<year>\d{4})")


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
        if found := DAY_THEN_NAME.fullmatch(text) or NAME_THEN_DAY.fullmatch(text):
            return date(int(found["year"]), MONTHS[found["month"]], int(found["day"]))
    except (ValueError, KeyError):
        pass
    raise Refused(say("“%(typed)s” is not a date. Write it as YYYY-MM-DD.", typed=typed[:60]))
