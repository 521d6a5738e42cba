"""Putting letters into the outbox, and having the worker send them."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Min
from django.utils import timezone
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from rulebook.access import Actor, require
from rulebook.languages.saying import say
from rulebook.mail import MAIL_IS_NOT_SET, mail_is_set
from rulebook.models.outbox import Letter
from rulebook.outbox.sending import CLAIM, send_due
from rulebook.refusals import Refused

# Takes the recipient and the letter's arguments. Returns nothing if there is no longer a reason to write.
Writer = Callable[..., EmailMessage | None]
LETTERS_A_TURN = 200  # and then other jobs have theirs
KEPT = timedelta(days=30)


def post_letters(user_ids: Iterable[int], about: str, writer: Writer, *arguments: Any) -> list[Letter]:
    """Nobody gets a second copy of a letter that is still waiting for them. Returns all that now wait."""
    name, wanted = f"{writer.__module__}.{writer.__qualname__}", dict.fromkeys(user_ids)
    waiting = Letter.objects.filter(state=Letter.State.WAITING, writer=name)
    known = {one.to_id: one for one in waiting if one.arguments == list(arguments) and one.to_id in wanted}
    now = timezone.now()
    facts = {"about": about[:200], "writer": name, "arguments": list(arguments), "posted_at": now, "due_at": now}
    new = Letter.objects.bulk_create((Letter(to_id=pk, **facts) for pk in wanted if pk not in known), 500)
    return [*known.values(), *new]


def enqueue_with_commit(work: Any, *arguments: Any) -> None:
    """The task runs only once the transaction is stored. With the database as the queue, it is stored with it."""
    if work.get_backend().supports_defer:
        work.enqueue(*arguments)
    else:
        transaction.on_commit(partial(work.enqueue, *arguments), robust=True)


@task()
def drain_outbox() -> None:
    if not mail_is_set():
        return
    Letter.objects.filter(posted_at__lt=timezone.now() - KEPT).exclude(state=Letter.State.WAITING).delete()
    if Letter.objects.filter(state=Letter.State.WAITING, due_at__lte=timezone.now()).exists():
        _drain_at(timezone.now() + CLAIM)  # in case this worker dies with a letter in hand
        send_due(LETTERS_A_TURN)
    keep_draining()


def keep_draining() -> None:
    """Sees to it that a worker comes back for the next letter that is due."""
    due = Letter.objects.filter(state=Letter.State.WAITING).aggregate(due=Min("due_at"))["due"]
    if due and due <= timezone.now():
        drain_outbox.enqueue()
    elif due:
        _drain_at(due)


def try_again(*, by: Actor) -> int:
    """All that has failed or is waiting goes now. Returns how many that is."""
    require(by, "rulebook.administer")
    if not mail_is_set():
        raise Refused(say(MAIL_IS_NOT_SET))
    unsent = Letter.objects.filter(state__in=[Letter.State.WAITING, Letter.State.FAILED]).exclude(failure="")
    count = unsent.update(state=Letter.State.WAITING, due_at=timezone.now(), tries=0)
    enqueue_with_commit(drain_outbox)
    return count


def _drain_at(moment: datetime) -> None:
    if drain_outbox.get_backend().supports_defer:
        planned = DBTaskResult.objects.filter(status="READY", task_path=drain_outbox.module_path)
        if not planned.filter(run_after__gt=timezone.now(), run_after__lte=moment).exists():
            drain_outbox.using(run_after=moment).enqueue()
