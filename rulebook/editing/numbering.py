"""The next free number in a book's own pattern."""

import re

from rulebook.editing.places import Place, children
from rulebook.editing.versions import version_in
from rulebook.models import Edition, RuleVersion

LAST_FIGURE = re.compile(r"(.*?)([0-9]+)(\D*)")


def next_number(draft: Edition, place: Place) -> str:
    """Free in every edition and draft, so that no number is used twice by accident. Empty where there is no pattern."""
    anchor = version_in(draft, place.rule_id) if place.rule_id else None
    parent = version_in(draft, anchor.parent_id) if anchor and anchor.parent_id and place.where != "under" else None
    if place.where == "under":
        parent, anchor = anchor, None
    family = [anchor] if anchor else []
    family += reversed(children(draft, [parent.rule_id if parent else None]))
    if model := next((version.number for version in family if LAST_FIGURE.fullmatch(version.number)), None):
        return _next_like(draft, model)
    if parent is None:
        return "" if family else _next_like(draft, "0")
    if not LAST_FIGURE.fullmatch(parent.number):
        return ""
    above = version_in(draft, parent.parent_id) if parent.parent_id else None
    is_decimal = re.fullmatch(r"(\d{1,2}|[A-Z])(\.\d+)*", parent.number) or (
        above and above.number and parent.number.startswith(f"{above.number}.")
    )
    return _next_like(draft, f"{parent.number}.0" if is_decimal else parent.number)


def _next_like(draft: Edition, model: str) -> str:
    found = LAST_FIGURE.fullmatch(model)
    assert found
    prefix, figure, suffix = found.groups()
    numbers = RuleVersion.objects.filter(edition__book=draft.book, number__startswith=prefix)
    pattern = re.compile(f"{re.escape(prefix)}([0-9]+){re.escape(suffix)}")
    used = {int(match[1]) for n in numbers.values_list("number", flat=True) if (match := pattern.fullmatch(n))}
    # Chapters 1, 2, 3 and steps 2735, 2736 are two series, though neither has a prefix.
    series = used if prefix else {n for n in used if (n < 100) == (int(figure) < 100)}
    free = max(series, default=0) + 1
    while free in used:
        free += 1
    return f"{prefix}{free:0{len(figure) if figure.startswith('0') else 1}}{suffix}"
