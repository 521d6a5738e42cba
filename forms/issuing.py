"""Issues a form: checks it, gives it the post's next number, and ends what it replaces."""

import secrets
from collections.abc import Collection, Mapping
from datetime import date, datetime

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from forms.catalogue import find_form
from forms.effects import effects_of, revoked_by
from forms.engine.checking import check, field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.keys import typed_fields
from forms.engine.problems import Problem
from forms.engine.values import train_key
from forms.events import add_event, name_of
from forms.models import IssuedForm, Post
from forms.posts import locked_post
from forms.register import held_by
from forms.resending import sent_before
from rulebook.access import Actor, require
from rulebook.content import one_line
from rulebook.digests import digest_of
from rulebook.refusals import Refused
from rulebook.sealing import seal

STANDSTILL = "_standstill"  # names the confirmation in a refusal; no field's key can begin so


@transaction.atomic
def issue_form(
    code: str,
    data: Mapping[str, object],
    *,
    post: str,
    by: Actor,
    key: str = "",
    at_standstill: bool = False,
    origin: str = "",
    seen_stamp: str = "",
    seen_held: Collection[str] | None = None,
) -> IssuedForm:
    """A second request with the same `key` gets the first one's form.

    A screen says what it showed: `seen_stamp` is the form's version, `seen_held` the numbers that the train held.
    """
    user = require(by, "forms.issue_form")
    issuing_post = locked_post(post)
    now = issuing_post.now()
    version = find_form(code, now.date(), by=by)
    form = version.form
    digest = digest_of([form.code, issuing_post.code, typed_fields(form, data)])
    if earlier := sent_before(IssuedForm.objects.filter(issued_by=user), key, digest):
        return earlier
    if seen_stamp and seen_stamp != version.stamp:
        raise Refused(_("This form’s wording changed while you were filling it in. Read it again before you issue."))

    filling = check(form, data, "issue", defaults(issuing_post, by, now))
    filling.problems += _dated_ahead(form, filling.values, now)
    if needs_standstill(form, issuing_post) and not at_standstill:
        filling.problems.append(Problem((STANDSTILL,), _("Confirm that the train is at a standstill.")))
    values = filling.accepted()
    train = str(values.get(form.roles.get("train", ""), ""))
    held = _locked_holdings(train)
    effects = effects_of(form, values, held)
    # An order to stand still, given a moment ago by another post, must not be lifted by someone who never saw it.
    if seen_held is not None and (
        unseen := [e for e in effects if e.code in form.revokes and e.number not in seen_held]
    ):
        raise Refused(_("The train holds %s, which this revokes. Read it, then issue again.") % unseen[0])
    if named := revoked_by(form, values, held):
        values[form.roles["revokes"]] = named.number

    series, serial, number = _next_number(form, issuing_post)
    if "number" in form.roles:
        values[form.roles["number"]] = number
    issued = IssuedForm.objects.create(
        definition=version.definition,
        wording=version.wording,
        code=form.code,
        kind=form.kind,
        values=values,
        train=train,
        train_key=train_key(train),
        post=issuing_post,
        post_name=issuing_post.name,
        time_zone=issuing_post.time_zone,
        series=series,
        serial=serial,
        number=number,
        day=date.fromisoformat(str(values.get(form.roles.get("date", ""), now.date()))),
        issued_at=now,
        issued_by=user,
        issuer_name=name_of(user),
        at_standstill=at_standstill and form.kind == "instruction",
        origin=one_line(origin)[:100],
        request_key=key,
        request_digest=digest,
    )
    seal([issued, *(add_event(ended, ending, user, cause=issued) for ended, ending in effects.items())])
    return issued


def defaults(post: Post, by: Actor, now: datetime) -> dict[str, str]:
    """What the blanks hold, by role, unless the issuer types something else."""
    return {"date": f"{now:%Y-%m-%d}", "time": f"{now:%H:%M}", "post": post.name, "issuer": name_of(by)[:60]}


def needs_standstill(form: Form, post: Post | None) -> bool:
    return form.kind == "instruction" and (post is None or post.asks_standstill)


def _dated_ahead(form: Form, values: Values, now: datetime) -> list[Problem]:
    key = form.roles.get("date", "")
    if str(values.get(key, "")) > f"{now:%Y-%m-%d}":
        return [Problem((key,), _("%s: a form cannot be issued for a later day.") % field_name(form, key))]
    return []


def _locked_holdings(train: str) -> list[IssuedForm]:
    """Another post may be ending one of them, so they are read again once locked."""
    ids = list(held_by(train).values_list("pk", flat=True))
    if not ids:
        return []
    list(IssuedForm.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True).values_list("pk"))
    return list(held_by(train).filter(pk__in=ids))


def _next_number(form: Form, post: Post) -> tuple[str, int, str]:
    series = form.code if form.kind == "dispatch" else ""
    serial = (post.issued.filter(series=series).aggregate(last=Max("serial"))["last"] or 0) + 1
    return series, serial, f"{serial}/{secrets.randbelow(100):02}" if series else f"{post.code}-{serial:04}"
