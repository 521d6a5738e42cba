"""The words by which documents label their parts, from the languages' files, as sets and patterns."""

import re
from collections.abc import Iterable

from rulebook.content import fold
from rulebook.languages.files import in_any_language


def words(key: str, part: str = "") -> frozenset[str]:
    return frozenset(map(fold, in_any_language(key, part)))


def any_of(phrases: Iterable[str]) -> str:
    """A pattern, in which the longest comes first."""
    return "|".join(re.escape(phrase).replace("\\ ", " ") for phrase in sorted(phrases, key=lambda p: (-len(p), p)))


LABELS = {label: kind for kind in ("definition", "precondition", "purpose") for label in words("labels", kind)}
STEPS_FOLLOW = words("steps_follow")
DUTIES_FOLLOW = words("duties_follow")
DELETED = words("deleted")
NOTES = words("notes")
NOT_ROLES = NOTES | LABELS.keys() | words("not_roles")
NO_ROLE = words("no_role")
CONTENTS = words("contents")
BACK_MATTER = words("back_matter")
MODALS = any_of(words("modals"))
UNFINISHED = words("common")  # no sentence ends on one of these
CITING = words("citing")
UNITS = re.compile(
    rf"(?:(?i:km/h|km|kph|mph|m/s|mm|cm|kg|kv|hz)|{any_of(in_any_language('units'))}|"
    r"[mtsh]|[VW](?= [a-z]| [AD]C|\Z)|kN|MHz|V[AD]C)(?![\w-])|[%°‰]"
)
DAY = (
    r"\d{1,4}[-./–‑] ?\d{1,2}[-./–‑] ?\d{1,4}|\d{1,2}(?:st|nd|rd|th|\.|°)?[ -][^\W\d]+[.,]?[ -]\d{4}|"
    r"[^\W\d]+\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4}"
)
CHANGE_BOX = re.compile(
    rf"[*_]*(?:\\?\[|\()?(?i:{any_of(words('change_box'))}):?[*_]* +[*_]*(?P<date>{DAY})(?:\\?\]|\))?"
    r"[*_]*(?: ?:[*_]*\s*|\.?[*_]*\Z|(?=<br>))(?:<br>)?"
)
CAPTION = re.compile(rf"(?i:{any_of(words('captions'))})\.? *[A-Z]?[ .]?\d")
PAGE_NUMBER = re.compile(
    "(?i:" + any_of(words("page")).replace(r"\#", r"(?:\d+|(?-i:[IVX]+)\b)") + r")(?: ?/ ?\d+)?|- \d+ -"
)
COLUMNS = {
    name: "|".join(sorted(words("columns", name))) for name in ("number", "kind", "parent", "title", "roles", "text")
}
