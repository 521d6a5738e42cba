"""Holds what was typed against a form's definition."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from forms.engine.computing import computed
from forms.engine.conditions import Term, Values, holding
from forms.engine.definition import LATER_ROLES, PREFILLED_ROLES, Blank, Constraint, Form, Item
from forms.engine.keys import typed_fields
from forms.engine.problems import FormRefused, Problem, listed
from forms.engine.reasons import in_readers_language
from forms.engine.values import CURRENT, NO, YES, read_value
from rulebook.content import fold
from rulebook.languages.reader import reads_english
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

# "issue": for the register. "draft": printed but not issued. "copy": written down by the receiver.
Purpose = Literal["issue", "draft", "copy"]


@dataclass
class Filling:
    values: dict[str, str | bool] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    closed: list[str] = field(default_factory=list)  # the items whose condition does not hold

    def accepted(self) -> dict[str, str | bool]:
        if self.problems:
            raise FormRefused(self.problems)
        return self.values


def check(form: Form, data: Mapping[str, object], purpose: Purpose, defaults: Mapping[str, str] = {}) -> Filling:
    """`defaults`, by role, fill the blanks that were left empty."""
    typed, filling = typed_fields(form, data), Filling()
    for role, key in form.roles.items():
        if role in defaults and not typed.get(key, "").strip():
            typed[key] = defaults[role]
    for item in form.items:
        _read_item(form, item, typed, purpose, filling)
    unread = {key for problem in filling.problems if not problem.is_omission for key in problem.keys}
    filling.problems += _unplaced(form, filling.values)
    for constraint in form.constraints:
        keys = {term.key for term in constraint.terms + constraint.condition.terms}
        if not keys & unread and all(is_known_to(form, key, purpose) for key in keys):
            filling.problems += _breaches(form, constraint, filling.values)
    order = {key: index for index, key in enumerate(form.owners)}
    filling.problems.sort(key=lambda problem: order[problem.keys[0]])
    return filling


def is_known_to(form: Form, key: str, purpose: Purpose) -> bool:
    """The receiver knows only what is dictated."""
    is_private = form.owners[key].is_for_issuer or (key in form.blanks and not form.blanks[key].is_printed)
    return purpose != "copy" or not is_private


def is_asked(form: Form, blank: Blank, purpose: Purpose) -> bool:
    """Whether this is a blank for the person filling in the form to type."""
    comes_later = purpose == "issue" and blank.role in LATER_ROLES
    return not (blank.formulas or comes_later) and is_known_to(form, blank.key, purpose)


def field_name(form: Form, key: str, *, in_english: bool | None = None) -> str:
    """Its code, and for a blank what it holds: "x.42 (speed)".

    A blank that has no code on paper goes by its key, an English word for programs. That is left out unless
    `in_english`, which by default says whether the reader reads English.
    """
    code = form.code_of(key)
    if key not in form.blanks:
        return code
    label = form.unfilled(form.caption(form.blanks[key]), form.owners[key])
    if re.search("[a-z]{3}", code) and not (reads_english() if in_english is None else in_english):
        return label
    return code if fold(label) == fold(form.blanks[key].name.replace("_", " ")) else f"{code} ({label})"


def _read_item(form: Form, item: Item, typed: dict[str, str], purpose: Purpose, filling: Filling) -> None:
    mark = fold(typed.get(item.key, "")) if item.has_tick else ""
    given = [item.key] * (mark not in NO) + [blank.key for blank in item.blanks if typed.get(blank.key, "").strip()]
    if not item.condition.holds(filling.values):
        filling.closed.append(item.key)
        faulty = {key for problem in filling.problems for key in problem.keys}
        if not any(term.key in faulty for term in item.condition.terms):  # until that is mended, nobody can tell
            filling.problems += [
                Problem((key,), say("%(field)s does not apply here.", field=field_name(form, key))) for key in given
            ]
    elif mark not in YES | NO:
        filling.problems.append(
            Problem((item.key,), say("%(code)s is a tick box: give true or false.", code=form.code_of(item.key)))
        )
    elif item.has_tick and mark in NO:
        filling.problems += [
            Problem(
                (key, item.key),
                say(
                    "%(field)s is filled in, but %(code)s is not ticked.",
                    field=field_name(form, key),
                    code=form.code_of(item.key),
                ),
            )
            for key in given
        ]
    else:
        if item.has_tick:
            filling.values[item.key] = True
        for blank in item.blanks:
            _read_blank(form, blank, typed.get(blank.key, ""), purpose, filling)


def _read_blank(form: Form, blank: Blank, typed: str, purpose: Purpose, filling: Filling) -> None:
    name = field_name(form, blank.key)
    try:
        worked_out = computed(form, blank, filling.values)
        if typed.strip() not in ("", worked_out) and not is_asked(form, blank, purpose):
            raise Refused(_why_not_asked(blank))
        value = worked_out if blank.formulas else read_value(form, blank, typed)
    except Refused as refusal:
        filling.problems.append(Problem((blank.key,), f"{name}: {refusal}"))
        return
    if value:
        filling.values[blank.key] = value
    elif _is_needed(form, blank, purpose):
        filling.problems.append(Problem((blank.key,), say("%(name)s must be filled in.", name=name), is_omission=True))


def _why_not_asked(blank: Blank) -> str:
    if blank.role == "receiver_number":
        return say("the driver gives it only after reading back.")
    return (
        say("the register gives it on issuing.")
        if blank.role == "number"
        else say("it is not typed here. Leave it out.")
    )


def _is_needed(form: Form, blank: Blank, purpose: Purpose) -> bool:
    if blank.role == "number":
        return purpose == "copy"
    if blank.role in (*PREFILLED_ROLES, "receiver_number"):
        return False
    return not blank.is_optional and is_asked(form, blank, purpose)


def _unplaced(form: Form, values: Values) -> Iterator[Problem]:
    location = form.roles.get("location")
    for key, blank in form.blanks.items():
        if blank.may_be_current and values.get(key) == CURRENT and location not in values:
            if location:
                message = say(
                    "%(field)s may say “current” only when %(location)s is filled in.",
                    field=field_name(form, key),
                    location=field_name(form, location),
                )
            else:
                message = say(
                    "%(field)s may say “current” only when the train's location is filled in.",
                    field=field_name(form, key),
                )
            yield Problem((key, location) if location else (key,), message)


def _breaches(form: Form, constraint: Constraint, values: Values) -> Iterator[Problem]:
    if not constraint.condition.holds(values):
        return
    test, held = constraint.test, holding(constraint.terms, values)
    cause = [_term_name(form, term) for term in holding(constraint.condition.when, values)[:1]]

    def problem(terms: list[Term], sentence: str, last: str, is_omission: bool = False) -> Problem:
        names = listed((_term_name(form, term) for term in terms), last)
        message = say(sentence, fields=names)
        if cause:
            message = say("With %(field)s: %(problem)s", field=cause[0], problem=message)
        keys = tuple(dict.fromkeys(term.key for term in terms))
        # A choice that is made, but wrongly, or a figure beyond its limit, is no mere omission.
        is_beyond = any(term.operator in ("<", ">") for term in constraint.condition.when)
        is_omission = is_omission and not is_beyond and not any(key in values for key in keys)
        return Problem(keys, f"{message} {in_readers_language(constraint.because)}".strip(), is_omission)

    if test in ("one_of", "at_most_one") and len(held) > 1:
        yield problem(held, later("%(fields)s exclude each other."), "and")
    elif test in ("one_of", "any_of") and not held:
        yield problem(list(constraint.terms), later("%(fields)s is needed."), "or", is_omission=True)
    elif test == "all_of" and (lacking := [term for term in constraint.terms if term not in held]):
        yield problem(
            lacking,
            later("%(fields)s are needed.") if lacking[1:] else later("%(fields)s is needed."),
            "and",
            is_omission=True,
        )
    elif test == "none_of" and held:
        yield problem(held, later("%(fields)s is not allowed."), "or")


def _term_name(form: Form, term: Term) -> str:
    if term.operator == "=":
        return f"{form.code_of(term.key)} “{form.options(form.blanks[term.key])[term.operand]}”"
    if term.operator == "<":
        return say("%(field)s below %(limit)s", field=term.key, limit=term.operand)
    if term.operator == ">":
        return say("%(field)s above %(limit)s", field=term.key, limit=term.operand)
    return field_name(form, term.key)
