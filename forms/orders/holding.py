"""What one train holds, and how each of its orders stands beside the others."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from forms.orders.life import Order, ending_among, has_reached_driver, is_held, is_pending

AnyOrder = TypeVar("AnyOrder", bound=Order)
State = Literal["live", "waiting", "suspended", "ending", "ended", "recorded"]


def effect_of(order: Order) -> str:
    return order.form.conduct.effect_with(order.values)


@dataclass(frozen=True)
class Standing(Generic[AnyOrder]):
    """`waiting` is an authority that the driver has not yet got. `ending` still binds: its ending has not arrived."""

    order: AnyOrder
    state: State
    suspended_by: tuple[AnyOrder, ...] = ()

    @property
    def effect(self) -> str:
        return effect_of(self.order)

    @property
    def is_held(self) -> bool:
        return self.state not in ("ended", "recorded")

    @property
    def days_old(self) -> int:
        """Above 0, it asks to be closed. Nothing ends by itself."""
        return max((self.order.today - self.order.day).days, 0) if self.is_held else 0


class Holding(Generic[AnyOrder]):
    def __init__(self, forms: Iterable[AnyOrder]) -> None:
        """`forms` are those of one train, oldest first. Those that have ended may be left out."""
        self.orders = [each for each in forms if is_held(each)]
        self.stops = [each for each in self.orders if effect_of(each) == "stops"]

    @property
    def is_stopped(self) -> bool:
        return bool(self.stops)

    @property
    def standings(self) -> list[Standing[AnyOrder]]:
        """What stops the train comes first."""
        return [self.standing_of(each) for each in sorted(self.orders, key=lambda each: each not in self.stops)]

    def standing_of(self, order: AnyOrder) -> Standing[AnyOrder]:
        ending = ending_among(order.steps)
        if not is_held(order):
            return Standing(order, "ended" if ending else "recorded")
        is_authority = effect_of(order) == "authorises"
        stops = tuple(stop for stop in self.stops if is_authority and not _will_lift(order, stop))
        if ending:
            return Standing(order, "ending", stops)
        if stops:
            return Standing(order, "suspended", stops)
        return Standing(order, "waiting" if is_authority and not has_reached_driver(order) else "live")


def _will_lift(authority: Order, stop: Order) -> bool:
    return any(step.cause == authority and is_pending(step) for step in stop.steps)
