"""The styles and labels by which a Word file from Lineside states its rules."""

import re

from rulebook.content import Local
from rulebook.dates import parse_date
from rulebook.languages.saying import say
from rulebook.refusals import Refused

PREFIX = "lineside "  # of a style's name; the templates in templates/rulebook/word/ define them
STEP = 360  # the indent of one level of a list, in twentieths of a point
MEMO = "urn:lineside:word:1"
DELETED = "Deleted"
CHANGE_PER = "Change per"
SYMBOLS = {"procedure": "Operator’s procedure", "system": "System restriction"}
BOOK, EDITION, VALID_FROM, ROLES, COMPARED = "Book", "Edition", "Valid from", "Only for", "Compared with"
EVERY_AREA = "every area"
LOCAL = re.compile(
    r"Local instruction: (?P<areas>.*)\. From (?P<first>\S+) (?:to (?P<last>\S+)|until further notice)\. "
    r"Supplements (?P<book>\S+) (?P<number>.+)\."
)


def implied_kind(parent_kind: str) -> str:
    """Of a rule with no label in its margin."""
    return "step" if parent_kind == "procedure" else "clause"


def local_label(local: Local) -> str:
    until = f"to {local.ends_on}" if local.ends_on else "until further notice"
    areas = "; ".join(local.areas) or EVERY_AREA
    return f"Local instruction: {areas}. From {local.starts_on} {until}. Supplements {local.book} {local.number}."


def local_from(label: str) -> Local:
    found = LOCAL.fullmatch(label)
    if not found:
        raise Refused(
            say(
                "“%(label)s” cannot be read. Write it as “Local instruction: Area; Area. "
                "From 2030-01-31 to 2030-02-28. Supplements BOOK 1.2.”",
                label=label[:120],
            )
        )
    areas = () if found["areas"] == EVERY_AREA else tuple(area.strip() for area in found["areas"].split(";"))
    last = parse_date(found["last"]) if found["last"] else None
    return Local(found["book"], found["number"], areas, parse_date(found["first"]), last)
