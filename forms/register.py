"""Finds issued forms."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from forms.counters import gaps
from forms.engine.values import stored_keys, train_key
from forms.models import ENDINGS, STATUSES, FormEvent, IssuedForm, entries, held_for, only_held, undelivered_cause
from forms.orders.holding import Holding
from forms.orders.life import is_held
from rulebook.access import Actor, require_account
from rulebook.content import one_line
from rulebook.files.spreadsheet_text import write_csv
from rulebook.refusals import Refused

BATCH = 200
MOST_CSV_ROWS = 100_000
CSV_COLUMNS = (
    *("number", "form", "title", "post", "train", "date", "issued_at", "issued_by"),
    *("status", "read_back_at", "ended_at", "ended_by", "reason", "content", "trains"),
    *("state", "handed_over_at", "gap_before"),
)


class NoSuchEntry(Refused):
    pass


def only_live(forms: QuerySet[IssuedForm]) -> QuerySet[IssuedForm]:
    """Those whose status is live. A driver also holds those whose ending has not yet been read back."""
    held = only_held(forms)
    ending = [each.pk for each in _fresh(held.filter(_has_event(kind__in=ENDINGS))) if each.ending]
    return held.exclude(pk__in=ending)


def held_by(train: str) -> QuerySet[IssuedForm]:
    """What a train's driver holds, whichever post issued it. Newest first."""
    return held_for([train]).order_by("-pk")


def holding_of(train: str) -> Holding[Any]:
    return holdings_of(held_for([train])).get(train_key(train)) or Holding([])


def holdings_of(held: Iterable[IssuedForm]) -> dict[str, Holding[Any]]:
    """By train key. `held` must have all the orders of each train among them."""
    trains, held = defaultdict(list), list(held)
    for each in held:
        each.shown_with = held
        trains[train_key(each.train)].append(each)
    holdings = {key: Holding(forms) for key, forms in trains.items()}
    for key, forms in trains.items():
        for each in forms if key else ():
            each.known_holding = holdings[key]
    return holdings


def with_holdings(forms: Iterable[IssuedForm]) -> Iterator[IssuedForm]:
    """Spares a list the queries that each of its forms would make to learn its standing."""
    remaining = iter(forms)
    while batch := list(islice(remaining, BATCH)):
        holdings = holdings_of(held_for([each.train for each in batch if is_held(each)]))
        for each in batch:
            each.shown_with = batch
            each.known_holding = holdings.get(train_key(each.train)) or Holding([])
            yield each


def find_issued(pk: int, *, by: Actor) -> IssuedForm:
    if found := search_register(by=by).filter(pk=pk).first():
        return found
    raise NoSuchEntry(_("The register has no such entry."))


def search_register(
    *,
    by: Actor,
    train: str = "",
    number: str = "",
    form: str = "",
    post: str = "",
    since: date | None = None,
    until: date | None = None,
    status: str = "",
) -> QuerySet[IssuedForm]:
    if by is not None:
        require_account(by)
    exact = {"code": one_line(form).lower(), "post__code": one_line(post).upper(), "day__gte": since, "day__lte": until}
    forms = entries().filter(**{lookup: value for lookup, value in exact.items() if value})
    if train.strip():
        keys = stored_keys(train)
        logged = FormEvent.objects.filter(train_key__in=keys).values("form")
        forms = forms.filter(Q(train_key__in=keys) | Q(pk__in=logged))
    if number.strip():
        forms = forms.filter(_numbered(one_line(number).upper()))
    if status == "held":
        return only_held(forms)
    if status and status not in STATUSES:
        raise Refused(_("The status is one of: %s.") % ", ".join([*STATUSES, "held"]))
    if status == "recorded":
        return forms.filter(~_has_event(kind__in=ENDINGS), kind="record")
    return only_live(forms) if status == "live" else _ended_as(forms, status) if status else forms


def _ended_as(forms: QuerySet[IssuedForm], status: str) -> QuerySet[IssuedForm]:
    """Only where that ending is undelivered, or not the form's only one, can the status be another."""
    found = forms.filter(_has_event(kind=status))
    endings = FormEvent.objects.filter(form=OuterRef("pk"), kind__in=ENDINGS)
    in_doubt = found.filter(Exists(endings.filter(undelivered_cause() | ~Q(kind=status))))
    return found.exclude(pk__in=[each.pk for each in _fresh(in_doubt) if each.status != status])


def _fresh(forms: QuerySet[IssuedForm]) -> Iterator[IssuedForm]:
    return entries().filter(pk__in=forms.values("pk")).iterator(1000)


def _has_event(**facts: object) -> Exists:
    return Exists(FormEvent.objects.filter(form=OuterRef("pk"), **facts))


def _numbered(number: str) -> Q:
    """NB-0042 is also found as nb 42, nb42 and 42."""
    wanted = Q(number=number.replace(" ", ""))
    if found := re.fullmatch(r"(?:([A-Z0-9]{1,12})[ -]+|([A-Z]{1,12}))?([0-9]{1,9})", number):
        code = found[1] or found[2]
        wanted |= Q(serial=int(found[3])) & (Q(post__code=code, series="") if code else Q())
    return wanted


def register_csv(forms: QuerySet[IssuedForm]) -> str:
    if forms.count() > MOST_CSV_ROWS:
        raise Refused(_("An export holds at most %d entries. Narrow the search by date or post.") % MOST_CSV_ROWS)
    return write_csv(_csv_rows(with_holdings(forms.order_by("pk").iterator(1000))))


def _csv_rows(forms: Iterable[IssuedForm]) -> Iterable[Iterable[object]]:
    yield CSV_COLUMNS
    skipped = {(gap.post_code, gap.series, gap.last + 1): f"{gap}: {gap.reason}" for gap in gaps()}
    for each in forms:
        ending, read_back, delivery = each.ending, each.read_back, each.delivery
        status = "seal mismatch" if each.is_altered else each.status
        yield (
            *(each.number, each.code, each.title, each.post_name, each.train, each.day, each.issued_clock),
            *(each.issuer_name, status, read_back.clock if read_back else ""),
            *((ending.clock, ending.cause or ending.by_name, ending.reason) if ending else ("", "", "")),
            each.summary,
            "; ".join(f"{event.train}: {event.kind}" for event in each.trains),
            each.standing.state,
            delivery.clock if delivery and not read_back else "",
            skipped.get((each.post.code, each.series, each.serial), ""),
        )
