"""What becomes of an issued form. Each step is added to the record; none is ever taken back."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.engine.checking import field_name
from forms.engine.definition import Blank
from forms.engine.problems import FormRefused
from forms.engine.values import read_value, train_key
from forms.locking import lock_train
from forms.models import ENDINGS, STATUSES, TRAIN_STATES, FormEvent, IssuedForm, entries, held_for
from forms.orders.endings import only_revokes
from forms.orders.life import has_lapsed, is_held, is_pending
from forms.orders.questions import Question, unconfirmed
from rulebook import limits
from rulebook.access import Actor, require_post
from rulebook.content import tidy_text
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused
from rulebook.sealing import seal

# For what is recorded against a form that has no blank of its own for it.
OUTSIDE_BLANKS = {
    role: Blank(role, role, kind, role.replace("_", " "), is_inline=False)
    for role, kind in (("receiver", "text"), ("receiver_number", "dispatch"), ("train", "train"))
}
OUTSIDE_NAMES = {"receiver": later("Receiver"), "receiver_number": later("Receiver number"), "train": later("Train")}
UNHEARD = later("%(form)s was never read back or handed over, so the driver may never have had it.")
UNHEARD_ENDING = later(
    "%(form)s was never read back or handed over, so the driver may never have had it. "
    "It will not have ended %(ended)s."
)
ALREADY = {
    "completed": later("%(form)s is already completed."),
    "revoked": later("%(form)s is already revoked."),
    "superseded": later("%(form)s is already superseded."),
    "annulled": later("%(form)s is already annulled."),
}
ALREADY_UNHEARD = {
    "revoked": later("%(form)s is already revoked, not yet read back."),
    "superseded": later("%(form)s is already superseded, not yet read back."),
}


def name_of(by: Actor) -> str:
    return by.get_username() if by else "command line"


def add_event(issued: IssuedForm, kind: str, user: User | None, **facts: object) -> FormEvent:
    """The caller holds the form's lock, and seals the event."""
    return FormEvent.objects.create(form=issued, kind=kind, at=timezone.now(), by=user, by_name=name_of(user), **facts)


@transaction.atomic
def record_read_back(
    issued: IssuedForm, *, by: Actor, receiver: str = "", receiver_number: str = "", handed_over: bool = False
) -> None:
    """The driver has the form now, so whatever it ends has ended. `handed_over`: on paper, instead of dictated."""
    user = require_post(by, issued.post_id)
    issued = _locked(issued)
    form = issued.form
    if not form.is_read_back:
        raise Refused(_("%s is not read back.") % issued)
    details = {
        role: value
        for role, typed in (("receiver", receiver), ("receiver_number", receiver_number))
        if (value := _given(issued, role, typed))
    }
    kind = "handed_over" if handed_over else "read_back"
    if delivery := issued.delivery:
        if (delivery.kind, delivery.details) == (kind, details):  # a double click
            return
        already = _("%s has been read back already.") if issued.read_back else _("%s has been handed over already.")
        raise Refused(already % issued)
    _refuse_if_ended(issued)
    if "receiver_number" in form.roles and "receiver_number" not in details and not handed_over:
        name = field_name(form, form.roles["receiver_number"])
        raise Refused(_("%s: enter the number that the driver gave after reading back.") % name)
    pending = _pending_endings(issued.train)
    events = [add_event(issued, kind, user, details=details)]
    if only_revokes(form, issued.values):
        events.append(add_event(issued, "completed", user))
    seal(events + _revivals(issued.train, pending, user))


def endings_of(issued: IssuedForm) -> tuple[str, ...]:
    """Those that can be recorded directly. An instruction is revoked or superseded only by another instruction."""
    if issued.kind == "record":
        return ("superseded", "annulled")
    return ("completed", "annulled") + (() if issued.kind == "instruction" else ("revoked", "superseded"))


@transaction.atomic
def end_form(
    issued: IssuedForm, ending: str, *, by: Actor, reason: str = "", confirmed: Collection[str] | None = None
) -> None:
    """`confirmed` are the keys of the questions that were answered. A caller that leaves it out is asked none."""
    user = require_post(by, issued.post_id)
    issued, reason = _locked(issued), tidy_text(reason).strip()
    if ending not in endings_of(issued):
        advice = " " + _("To revoke it, issue an Operational Instruction 4.") if issued.kind == "instruction" else ""
        facts = {"form": issued, "endings": ", ".join(str(STATUSES[each]).lower() for each in endings_of(issued))}
        raise Refused(_("%(form)s can be marked only as: %(endings)s.") % facts + advice)
    if issued.ending and (issued.ending.kind, issued.ending.reason) == (ending, reason):  # a double click
        return
    _refuse_if_ended(issued)
    if ending != "completed" and not reason:
        raise Refused(_("Give the reason. It stays on the record."))
    if len(reason) > limits.NOTE_CHARACTERS:
        raise Refused(_("A reason is at most %d characters.") % limits.NOTE_CHARACTERS)
    waiting = [event.train for event in issued.trains if event.kind == "approaching"]
    if waiting and ending == "completed":
        raise Refused(_("First log %s as acknowledged, or as stopped and cautioned.") % ", ".join(waiting))
    questions = [] if confirmed is None else questions_before(issued, ending)
    if problems := unconfirmed(questions, confirmed or ()):
        raise FormRefused(problems)
    pending = _pending_endings(issued.train)
    events = [add_event(issued, "confirmed", user, reason=question.english) for question in questions]
    events.append(add_event(issued, ending, user, reason=reason))
    seal(events + _revivals(issued.train, pending, user))


def questions_before(issued: IssuedForm, ending: str) -> list[Question]:
    """Ending a form in the register tells the driver nothing."""
    ended = ", ".join(event.form.number for event in issued.effects.filter(kind__in=ENDINGS) if is_held(event.form))
    if ending == "completed" and issued.awaits_read_back:
        return [Question(say(UNHEARD_ENDING if ended else UNHEARD, form=issued.number, ended=ended))]
    if ending == "annulled" and issued.delivery:
        return [Question(say("The driver has %(form)s, and goes by it until told otherwise.", form=issued.number))]
    return []


def _pending_endings(train: str) -> set[int]:
    return {event.pk for order in held_for([train]) for event in order.steps if is_pending(event)}


def _revivals(train: str, pending: Collection[int], user: User | None) -> list[FormEvent]:
    """Puts on the record each order that the step just taken has made live again."""
    orders = [order for order in held_for([train]) if not order.ending] if pending else []
    lapsed = {order: event for order in orders for event in order.steps if event.pk in pending and has_lapsed(event)}
    why = "The form that was to end it never reached the driver."  # the record is kept in English
    return [add_event(order, "revived", user, cause=event.cause, reason=why) for order, event in lapsed.items()]


@transaction.atomic
def log_train(issued: IssuedForm, train: str, state: str, *, by: Actor) -> None:
    """Against a safety broadcast. A train that comes by again is logged as approaching again."""
    user = require_post(by, issued.post_id)
    issued = _locked(issued)
    if issued.kind != "broadcast" or state not in TRAIN_STATES:
        raise Refused(_("Trains are logged against a broadcast, as one of: %s.") % ", ".join(TRAIN_STATES))
    _refuse_if_ended(issued)
    if not (train := _given(issued, "train", train)):
        raise Refused(_("Give the train’s number."))
    if not any((train_key(event.train), event.kind) == (train_key(train), state) for event in issued.trains):
        seal([add_event(issued, state, user, train=train, train_key=train_key(train))])


def _locked(issued: IssuedForm) -> IssuedForm:
    lock_train(issued.train)
    return entries().select_for_update(no_key=True, of=["self"]).get(pk=issued.pk)


def _refuse_if_ended(issued: IssuedForm) -> None:
    if ending := issued.ending:
        if not is_pending(ending):
            raise Refused(say(ALREADY[ending.kind], form=issued))
        advice = _("First record the read-back of %s, or annul it.") % ending.cause
        raise Refused(f"{say(ALREADY_UNHEARD[ending.kind], form=issued)} {advice}")


def _given(issued: IssuedForm, role: str, typed: str) -> str:
    form, key = issued.form, issued.form.roles.get(role, "")
    name = field_name(form, key) if key else say(OUTSIDE_NAMES[role])
    try:
        value = read_value(form, form.blanks.get(key) or OUTSIDE_BLANKS[role], typed)
    except Refused as refusal:
        raise Refused(f"{name}: {refusal}") from refusal
    if role == "receiver" and value and issued.values.get(key, value) != value:
        facts = {"field": name, "receiver": issued.values[key]}
        raise Refused(_("%(field)s: the form was issued to %(receiver)s, and cannot pass to someone else.") % facts)
    return value
