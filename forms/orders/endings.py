"""Which of a train's orders a new form would end, and whether those are the ones that its issuer meant."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Generic, Literal

from forms.engine.checking import field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.problems import FormRefused, Problem
from forms.orders.holding import AnyOrder, Holding, effect_of
from forms.orders.life import Order, ending_among
from rulebook.languages.saying import say

ENDS = "_ends"  # names the ticks in a refusal; no field's key can begin so


@dataclass(frozen=True)
class Practice:
    """Where railways differ."""

    stop_revokes: bool = False  # an instruction 3 revokes a 1
    quoting_supersedes: bool = True


@dataclass(frozen=True)
class Ending(Generic[AnyOrder]):
    order: AnyOrder
    # The form names it as revoked, revokes every order of its sort, or only quotes its number in free text.
    how: Literal["named", "rule", "mention"]

    @property
    def kind(self) -> str:
        return "superseded" if self.how == "mention" else "revoked"

    @property
    def lifts_stop(self) -> bool:
        return effect_of(self.order) == "stops"

    @property
    def is_chosen_on_the_form(self) -> bool:
        """Picking an order's number on an instruction 4 is as deliberate as a tick. Lifting a stop takes both."""
        return self.how == "named" and not self.lifts_stop


def revocable(holding: Holding[AnyOrder]) -> list[AnyOrder]:
    """A revocation cannot be revoked: that would seem to bring the first instruction back."""
    instructions = (each for each in holding.orders if each.kind == "instruction" and not ending_among(each.steps))
    return [each for each in instructions if "revokes" not in each.form.roles]


def only_revokes(form: Form, values: Values) -> bool:
    """A bare revocation leaves the train nothing to do."""
    key = form.roles.get("revokes", "")
    others = (item for item in form.body if key not in item.keys)
    return key in values and not any(each in values for item in others for each in item.keys)


def possible_endings(
    form: Form, values: Values, holding: Holding[AnyOrder], practice: Practice
) -> list[Ending[AnyOrder]]:
    named = _named(form, values, holding)
    codes = form.revokes + form.conduct.may_revoke * practice.stop_revokes
    text = str(values.get(form.roles.get("supersedes", ""), "")) if practice.quoting_supersedes else ""
    endings = []
    for order in holding.orders:
        if order == named:
            endings.append(Ending(order, "named"))
        elif order.form.code in codes:
            endings.append(Ending(order, "rule"))
        elif order.kind == "instruction" and re.search(_quotation(order), text, re.I):
            endings.append(Ending(order, "mention"))
    return endings


def meant(possible: Sequence[Ending[AnyOrder]], ticked: Collection[str] | None) -> list[Ending[AnyOrder]]:
    """The endings that come about. `ticked` are numbers; None is a caller that was never asked."""
    if ticked is None:
        return [each for each in possible if not (each.how == "mention" and each.lifts_stop)]
    return [each for each in possible if each.how != "mention" or _is_among(each.order, ticked)]


def mismatches(possible: Sequence[Ending[AnyOrder]], ticked: Collection[str]) -> list[Problem]:
    """The driver goes by the paper, so the issuer can neither leave out what it ends nor add to it."""
    unticked = [each.order for each in possible if each.how != "mention" and not _is_among(each.order, ticked)]
    stray = [number for number in ticked if not any(is_number_of(each.order, number) for each in possible)]
    messages = [
        say(
            "The train holds %(title)s %(number)s, which this revokes. Read it, and mark it as one to end.",
            title=order.form.title,
            number=order.number,
        )
        for order in unticked
    ] + [
        say(
            "This form does not end %(number)s: the train no longer holds it, or nothing on the form ends it.",
            number=number[:40],
        )
        for number in stray
    ]
    return [Problem((ENDS,), message) for message in messages]


def _named(form: Form, values: Values, holding: Holding[AnyOrder]) -> AnyOrder | None:
    """The instruction that an instruction 4 names. Any that the train does not hold is refused."""
    key = form.roles.get("revokes", "")
    if key not in values:
        return None
    for each in revocable(holding):
        if is_number_of(each, str(values[key])):
            return each
    message = f"{field_name(form, key)}: {_why_not_revocable(str(values[key]), holding)}"
    raise FormRefused([Problem((key,), message)])


def _why_not_revocable(number: str, holding: Holding[AnyOrder]) -> str:
    candidates = revocable(holding)
    holds = ", ".join(each.number for each in candidates)
    others = ", ".join(each.number for each in holding.orders if each not in candidates)
    sentences: list[str] = [say("%(number)s is not a live instruction of this train.", number=number)]
    if holds or not others:
        sentences.append(say("It holds: %(numbers)s.", numbers=holds) if holds else say("It holds: none."))
    if others:
        sentences.append(say("Held, but not open to revocation: %(numbers)s.", numbers=others))
    if order := next((each for each in holding.orders if is_number_of(each, number)), None):
        sentences.append(_what_to_do_about(order))
    return " ".join(sentences)


def _what_to_do_about(order: Order) -> str:
    if (ending := ending_among(order.steps)) and ending.cause:
        return say("%(number)s ends it already: dictate that one, or annul it.", number=ending.cause.number)
    if order.kind == "instruction":
        return say("%(number)s is a revocation: if the driver does not have it, annul it.", number=order.number)
    return say("%(number)s is not an Operational Instruction: end it on its own page.", number=order.number)


def _is_among(order: Order, numbers: Collection[str]) -> bool:
    return any(is_number_of(order, number) for number in numbers)


def is_number_of(order: Order, text: str) -> bool:
    return bool(re.fullmatch(_quotation(order), text.strip(), re.I))


def _quotation(order: Order) -> str:
    """NB-0042, nb 0042 or NB-42. Not "NB 42", which may well be a signal."""
    post, dash, serial = order.number.rpartition("-")
    if not dash:
        return re.escape(order.number)
    return rf"(?<![\w-]){post}(?: ?[-–] ?0*{int(serial)}| ?{serial})(?!\w|[.,+/]\d)"
