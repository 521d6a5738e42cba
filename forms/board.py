"""The live board, and the handover of a post with what stands on it."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.events import name_of
from forms.models import Handover, only_held
from forms.orders.holding import Standing
from forms.posts import locked_post
from forms.register import holdings_of, search_register
from rulebook import limits
from rulebook.access import Actor, require, require_post
from rulebook.content import one_line, tidy_text
from rulebook.digests import digest_of
from rulebook.models import Seal
from rulebook.refusals import Refused
from rulebook.sealing import seal


@dataclass(frozen=True)
class Tile:
    """One train with all that it holds, or one form that is for no single train."""

    train: str
    is_stopped: bool
    standings: list[Standing[Any]]


def board_for(*, by: Actor, **search: Any) -> list[Tile]:
    """Stopped trains first. The search chooses trains: it never hides another post's order to one that it shows."""
    search.pop("status", None)
    held = search_register(by=by, status="held")
    chosen = set(only_held(search_register(by=by, **search)).values_list("pk", flat=True))
    tiles = []
    for key, holding in holdings_of(held.order_by("pk")).items():
        if not key:
            tiles += [Tile("", False, [order.standing]) for order in holding.orders if order.pk in chosen]
        elif any(order.pk in chosen for order in holding.orders):
            tiles.append(Tile(holding.orders[-1].train, holding.is_stopped, holding.standings))
    return sorted(tiles, key=lambda tile: (not tile.is_stopped, not tile.train, tile.train.lstrip("0").rjust(20)))


def board_stamp() -> str:
    """Changes with everything that is put on the record, and each minute, as an order may have turned a day old."""
    link = Seal.objects.order_by("number").values_list("link", flat=True).last()
    return digest_of([link, f"{timezone.now():%Y-%m-%d %H:%M}"])[:16]


def orders_on(tiles: list[Tile]) -> list[dict[str, Any]]:
    return [
        {
            "number": each.order.number,
            "title": each.order.title,
            "train": each.order.train,
            "state": each.state,
            "awaits_read_back": each.order.awaits_read_back,
            "approaching": [event.train for event in each.order.trains if event.kind == "approaching"],
        }
        for tile in tiles
        for each in tile.standings
    ]


def handovers() -> QuerySet[Handover]:
    return Handover.objects.order_by("-pk")


@transaction.atomic
def accept_handover(
    post: str, name: str, *, by: Actor, seen_digest: str, relieved: str = "", note: str = "", key: str = ""
) -> Handover:
    """`seen_digest` is that of the `orders_on` the post's board, as the person taking over saw them."""
    user, taken = require(by, "forms.issue_form"), locked_post(post)
    require_post(by, taken.pk)
    name, relieved, note, key = one_line(name), one_line(relieved), tidy_text(note).strip(), one_line(key)[:100]
    if key and (earlier := handovers().filter(by=user, post=taken, name=name, request_key=key).first()):
        return earlier
    if not name or max(len(name), len(relieved)) > 200:
        raise Refused(_("Give your name. A name has at most 200 characters."))
    if len(note) > limits.NOTE_CHARACTERS:
        raise Refused(_("A note is at most %d characters.") % limits.NOTE_CHARACTERS)
    orders = orders_on(board_for(by=by, post=taken.code))
    if digest_of(orders) != seen_digest:
        raise Refused(_("The orders changed while you were reading them. Read them again, then accept."))
    handover = Handover.objects.create(
        post=taken,
        post_name=taken.name,
        time_zone=taken.time_zone,
        at=timezone.now(),
        by=user,
        by_name=name_of(user),
        name=name,
        relieved=relieved,
        note=note,
        orders=orders,
        request_key=key,
    )
    seal([handover])
    return handover
