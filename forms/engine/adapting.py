"""A form with its unused fields hidden, or under another number. Keys and wording stay as they are."""

from collections.abc import Callable, Collection
from dataclasses import replace

from forms.engine.conditions import Condition, Term
from forms.engine.definition import PLACEHOLDER, Constraint, Form, Item
from forms.engine.source import refusal
from rulebook.languages.saying import say

DISPENSABLE_ROLES = ("", "location", "receiver", "supersedes")


def renumbered(form: Form, old_number: str) -> Form:
    if not form.number:
        raise refusal(None, say("Line 1: a renumbered form needs its new `number`."))

    def code(key: str) -> str:
        return form.number + key.removeprefix(old_number) if key.startswith(f"{old_number}.") else ""

    def recoded(item: Item) -> Item:
        blanks = tuple(replace(blank, new_code=code(blank.key)) for blank in item.blanks)
        return replace(item, new_code=code(item.key), blanks=blanks)

    return _with_items(form, recoded)


def hideable(form: Form) -> list[str]:
    """Ticks, and the boxes that may be left empty."""
    return [
        key
        for key, item in form.owners.items()
        for blanks in [[form.blanks[key]] if key in form.blanks else item.blanks]
        if all(blank.role in DISPENSABLE_ROLES for blank in blanks)
        if key not in form.blanks or (blanks[0].is_optional and not blanks[0].is_inline)
    ]


def without(form: Form, keys: Collection[str]) -> Form:
    allowed = hideable(form)
    for key in keys:
        if key not in allowed:
            raise refusal(
                key,
                say(
                    "“%(key)s” cannot be hidden. These can: %(keys)s.",
                    key=key[:60],
                    keys=", ".join(allowed) or say("none"),
                ),
            )
    gone = {*keys, *(inner for key in keys if key not in form.blanks for inner in form.owners[key].keys)}

    def thinned(item: Item) -> Item | None:
        blanks = tuple(blank for blank in item.blanks if blank.key not in gone)
        is_emptied = item.blanks and not blanks and not item.has_tick
        return None if item.key in gone or is_emptied else replace(item, blanks=blanks)

    shown = _with_items(form, thinned)
    for item in shown.items:
        if needed := sorted(gone & _relied_on(form, item)):
            raise refusal(None, say("%(key)s cannot be hidden: %(item)s depends on it.", key=needed[0], item=item.key))
    constraints = (_remaining(each, gone) for each in form.constraints)
    return replace(shown, constraints=tuple(filter(None, constraints)))


def _with_items(form: Form, change: Callable[[Item], Item | None]) -> Form:
    head, body, foot = (tuple(filter(None, map(change, part))) for part in (form.head, form.body, form.foot))
    return replace(form, head=head, body=body, foot=foot)


def _relied_on(form: Form, item: Item) -> set[str]:
    formulas = [formula for blank in item.blanks for formula in blank.formulas]
    conditions = [item.condition, *(formula.condition for formula in formulas)]
    echoed = set(PLACEHOLDER.findall(form.wording.get(item.key, ""))) - {blank.name for blank in item.blanks}
    operands = {operand for formula in formulas for operand in formula.operands}
    return echoed | operands | {term.key for condition in conditions for term in condition.terms}


def _remaining(constraint: Constraint, gone: Collection[str]) -> Constraint | None:
    def kept(terms: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple(term for term in terms if term.key not in gone)

    terms, when = kept(constraint.terms), kept(constraint.condition.when)
    if constraint.condition.when and not when:
        return None
    is_unmet = terms != constraint.terms if constraint.test == "all_of" else not terms
    if is_unmet and constraint.test in ("all_of", "any_of", "one_of"):
        names = ", ".join(term.key for term in constraint.terms if term.key in gone)
        raise refusal(None, say("The form could not be filled in with these hidden: %(names)s.", names=names))
    return (
        replace(constraint, terms=terms, condition=Condition(when, kept(constraint.condition.unless)))
        if terms
        else None
    )
