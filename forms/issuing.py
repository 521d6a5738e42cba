"""Issues a form: checks it, gives it the post's next number, and ends what it replaces."""

import secrets
from collections.abc import Collection, Mapping
from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from forms.catalogue import find_form, require_in_use
from forms.counters import last_serial
from forms.engine.checking import check, field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.keys import typed_fields
from forms.engine.problems import FormRefused, Problem
from forms.engine.values import train_key
from forms.events import add_event, name_of
from forms.locking import lock_train
from forms.models import IssuedForm, Post, Settings
from forms.orders.endings import is_number_of, mismatches
from forms.orders.questions import unconfirmed
from forms.outlook import Outlook, outlook_for
from forms.posts import locked_post
from forms.resending import KeyUsed, sent_before
from rulebook.access import Actor, require, require_post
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
    ends: Collection[str] | None = None,
    confirmed: Collection[str] | None = None,
) -> IssuedForm:
    """A second request with the same `key` gets the first one's form.

    A screen says what it showed: `seen_stamp` is the form's version, `seen_held` the numbers that the train held.
    `ends` are the numbers of the orders that the issuer means to end, and `confirmed` the keys of the questions that
    they have answered. A caller that leaves one out is not held to it.
    """
    user = require(by, "forms.issue_form")
    issuing_post = locked_post(post)
    require_post(by, issuing_post.pk)
    version = find_form(code, issuing_post.now().date(), by=by)
    form, settings = version.form, Settings.in_force()
    typed = typed_fields(form, data)
    lock_train(one_line(typed.get(form.roles.get("train", ""), "")))
    now = issuing_post.now()  # under the lock, so that a train's orders are timed in the order in which they count
    digest = digest_of([form.code, issuing_post.code, typed])
    if earlier := sent_before(IssuedForm.objects.filter(issued_by=user), key, digest):
        return _unless_it_ends_less(earlier, ends)
    require_in_use(version, settings)
    if seen_stamp and seen_stamp != version.stamp:
        raise Refused(_("This form’s wording changed while you were filling it in. Read it again before you issue."))

    filling = check(form, data, "issue", defaults(issuing_post, by, now))
    filling.problems += _dated_ahead(form, filling.values, now)
    if needs_standstill(form, issuing_post) and not at_standstill:
        filling.problems.append(Problem((STANDSTILL,), _("Confirm that the train is at a standstill.")))
    values = filling.accepted()
    outlook = outlook_for(form, values, issuing_post, now, settings.practice, ends)
    _refuse_unless_meant(outlook, seen_held, ends, confirmed)
    for each in outlook.endings:
        if each.how == "named":
            values[form.roles["revokes"]] = each.order.number

    series, serial, number = _next_number(form, issuing_post)
    if "number" in form.roles:
        values[form.roles["number"]] = number
    issued = IssuedForm.objects.create(
        definition=version.definition,
        wording=version.wording,
        code=form.code,
        kind=form.kind,
        values=values,
        train=outlook.train,
        train_key=train_key(outlook.train),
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
    events = [add_event(each.order, each.kind, user, cause=issued) for each in outlook.endings]
    if confirmed is None:
        issued.warnings = tuple(question.message for question in outlook.questions)
    else:
        events += [add_event(issued, "confirmed", user, reason=question.english) for question in outlook.questions]
    seal([issued, *events])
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


def _unless_it_ends_less(earlier: IssuedForm, ends: Collection[str] | None) -> IssuedForm:
    """Someone who goes back and ticks a further order must not be left to think that it has ended."""
    ended = [event.form for event in earlier.effects.select_related("form")]
    if any(not any(is_number_of(order, number) for order in ended) for number in ends or ()):
        raise KeyUsed(_("This was already sent with other content, as %s. Nothing new was recorded.") % earlier)
    return earlier


def _refuse_unless_meant(
    outlook: Outlook, seen: Collection[str] | None, ends: Collection[str] | None, confirmed: Collection[str] | None
) -> None:
    """An order to stand still, given a moment ago by another post, must not be lifted by someone who never saw it."""
    if outlook.problems:
        raise FormRefused(outlook.problems)
    for each in outlook.endings:
        if seen is not None and each.how == "rule" and each.order.number not in seen:
            raise Refused(_("The train holds %s, which this revokes. Read it, then issue again.") % each.order)
    problems = [] if ends is None else mismatches(outlook.possible, ends)
    problems += [] if confirmed is None else unconfirmed(outlook.questions, confirmed)
    if problems:
        raise FormRefused(problems)


def _next_number(form: Form, post: Post) -> tuple[str, int, str]:
    series = form.code if form.kind == "dispatch" else ""
    serial = last_serial(post, series) + 1
    return series, serial, f"{serial}/{secrets.randbelow(100):02}" if series else f"{post.code}-{serial:04}"
