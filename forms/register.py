"""Finds issued forms."""

import re
from collections.abc import Iterable
from datetime import date

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils.translation import gettext as _

from forms.engine.values import train_key
from forms.models import ENDINGS, STATUSES, FormEvent, IssuedForm
from rulebook.access import Actor, require_account
from rulebook.content import one_line
from rulebook.files.spreadsheet_text import write_csv
from rulebook.refusals import Refused

MOST_CSV_ROWS = 100_000
CSV_COLUMNS = (
    *("number", "form", "title", "post", "train", "date", "issued_at", "issued_by"),
    *("status", "read_back_at", "ended_at", "ended_by", "reason", "content", "trains"),
)


class NoSuchEntry(Refused):
    pass


def entries() -> QuerySet[IssuedForm]:
    """Newest first. Definitions are fetched once each, not joined to every row."""
    events = Prefetch("events", FormEvent.objects.select_related("cause"))
    return IssuedForm.objects.select_related("post").prefetch_related("definition", "wording", events).order_by("-pk")


def only_live(forms: QuerySet[IssuedForm]) -> QuerySet[IssuedForm]:
    return forms.filter(~_has_event(kind__in=ENDINGS)).exclude(kind="record")


def held_by(train: str) -> QuerySet[IssuedForm]:
    """What a train holds, whichever post issued it."""
    key = train_key(train)
    return only_live(entries()).filter(train_key=key) if key else entries().none()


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
        key = train_key(train) or "-"
        forms = forms.filter(Q(train_key=key) | Q(pk__in=FormEvent.objects.filter(train_key=key).values("form")))
    if number.strip():
        forms = forms.filter(_numbered(one_line(number).upper()))
    if status and status not in STATUSES:
        raise Refused(_("The status is one of: %s.") % ", ".join(STATUSES))
    if status == "recorded":
        return forms.filter(~_has_event(kind__in=ENDINGS), kind="record")
    return only_live(forms) if status == "live" else forms.filter(_has_event(kind=status)) if status else forms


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
    return write_csv(_csv_rows(forms.order_by("pk").iterator(1000)))


def _csv_rows(forms: Iterable[IssuedForm]) -> Iterable[Iterable[object]]:
    yield CSV_COLUMNS
    for each in forms:
        ending, read_back = each.ending, each.read_back
        yield (
            *(each.number, each.code, each.title, each.post_name, each.train, each.day, each.issued_clock),
            *(each.issuer_name, each.status, read_back.clock if read_back else ""),
            *((ending.clock, ending.cause or ending.by_name, ending.reason) if ending else ("", "", "")),
            each.summary,
            "; ".join(f"{event.train}: {event.kind}" for event in each.trains),
        )
