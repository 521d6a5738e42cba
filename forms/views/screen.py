"""A form as the filling screen shows it, and what that screen sends back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.http import QueryDict

from forms.engine.checking import Purpose, check, is_asked
from forms.engine.conditions import Values
from forms.engine.definition import Blank, Form, Item
from forms.engine.problems import Problem
from forms.engine.rows import Row, rows_of

PREFILLED = "_was:"  # begins the name of a hidden field that holds what the screen put in a blank


@dataclass(frozen=True)
class Line:
    row: Row
    problems: list[str]
    is_closed: bool  # its condition does not hold
    is_folded: bool  # seldom needed, so one keystroke passes it


def typed_data(form: Form, sent: QueryDict, keeps_prefilled: bool = True) -> dict[str, str]:
    """A date or time left as it was prefilled can be dropped, so that the moment of issue replaces it."""
    return {
        key: text
        for key in form.owners
        if (text := str(sent.get(key, ""))) and (keeps_prefilled or text != sent.get(PREFILLED + key))
    }


def first_data(form: Form, query: QueryDict, purpose: Purpose) -> dict[str, str]:
    """A link can name the train, and the instruction to revoke or supersede. A driver ticks only what they hear."""
    data = {item.key: "on" for item in form.items if item.is_preset and purpose != "copy"}
    for role in ("train", "revokes", "supersedes"):
        if role in form.roles and (text := str(query.get(role, ""))[:60]):
            item = form.owners[form.roles[role]]
            data |= {form.roles[role]: text} | ({item.key: "on"} if item.has_tick else {})
    return data


def screen_parts(
    form: Form, data: Mapping[str, str], purpose: Purpose, problems: Sequence[Problem]
) -> list[list[Line]]:
    """Head, body and foot."""
    filling = check(form, data, purpose)
    shown: Values = {key: value for key, value in filling.values.items() if _is_computed(form, key)} | dict(data)

    def has_box(blank: Blank) -> bool:
        return is_asked(form, blank, purpose) or bool(blank.formulas)

    def line(row: Row) -> Line:
        own = [problem.message for problem in problems if problem.keys and problem.keys[0] in row.item.keys]
        is_closed = row.item.key in filling.closed and not own
        return Line(row, own, is_closed, _is_seldom_needed(form, row.item) and not (row.is_used or own))

    return [
        [line(row) for row in rows_of(form, items, shown, has_box) if _is_shown(form, row, purpose)]
        for items in (form.head, form.body, form.foot)
    ]


def _is_computed(form: Form, key: str) -> bool:
    return key in form.blanks and bool(form.blanks[key].formulas)


def _is_shown(form: Form, row: Row, purpose: Purpose) -> bool:
    item = row.item
    if purpose == "copy" and item.is_for_issuer:
        return False
    asked = [b for b in item.blanks if b.formulas or is_asked(form, b, purpose)]
    return item.has_tick or not item.blanks or bool(asked)


def _is_seldom_needed(form: Form, item: Item) -> bool:
    demanded = {term.key for each in form.constraints if each.test in ("any_of", "one_of") for term in each.terms}
    is_optional = len(item.blanks) > 4 and all(b.is_optional and not b.is_inline for b in item.blanks)
    return is_optional and item.key in form.wording and not item.has_tick and not demanded & set(item.keys)
