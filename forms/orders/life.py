"""The life of one order: whether it has reached the driver, and whether it has ended.

All of it is worked out from the steps on the record, so no state is stored that could disagree with them.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Protocol, TypeVar

from forms.engine.conditions import Values
from forms.engine.definition import READ_BACK_KINDS, Form

ENDINGS = ("completed", "revoked", "superseded", "annulled")
DELIVERIES = ("read_back", "handed_over")


class Step(Protocol):
    @property
    def kind(self) -> str: ...
    @property
    def cause(self) -> "Order | None":
        """The form that ends the order, where a form does."""


class Order(Protocol):
    """An issued form."""

    @property
    def number(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def form(self) -> Form: ...
    @property
    def values(self) -> Values: ...
    @property
    def day(self) -> date: ...
    @property
    def today(self) -> date:
        """At the post that issued it."""

    @property
    def steps(self) -> Sequence[Step]: ...


AnyStep = TypeVar("AnyStep", bound=Step)


def delivery_among(steps: Iterable[AnyStep]) -> AnyStep | None:
    return next((step for step in steps if step.kind in DELIVERIES), None)


def has_reached_driver(order: Order) -> bool:
    return order.kind not in READ_BACK_KINDS or delivery_among(order.steps) is not None


def is_final(step: Step) -> bool:
    """A form ends another only once the driver has it."""
    return step.kind in ENDINGS and (step.cause is None or has_reached_driver(step.cause))


def is_held(order: Order) -> bool:
    return order.kind != "record" and not any(map(is_final, order.steps))


def is_pending(step: Step) -> bool:
    """The form that ends the order has not reached the driver, and still may."""
    return step.kind in ENDINGS and step.cause is not None and not is_final(step) and is_held(step.cause)


def has_lapsed(step: Step) -> bool:
    """The form that was to end the order has itself ended, and the driver never had it."""
    return step.kind in ENDINGS and not is_final(step) and not is_pending(step)


def ending_among(steps: Sequence[AnyStep]) -> AnyStep | None:
    return next(filter(is_final, steps), None) or next(filter(is_pending, steps), None)
