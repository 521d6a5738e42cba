"""The entries of the register that belong to a walk-through."""

from dataclasses import dataclass

from django.db.models import Q

from forms.engine.values import stored_keys
from forms.models import IssuedForm
from forms.orders.clock import offset_if_repeated
from forms.register import entries
from procedures.models import Mark, Walk
from procedures.progress import Action, Progress
from rulebook.outline import Entry


@dataclass(frozen=True)
class Issued:
    form: IssuedForm
    time: str  # of its issue, by the walk-through's clock
    step: Entry | None = None  # the step from which it was opened, if it was
    depth: int = 0


def origin_of(opening: Mark) -> str:
    """What the form keeps, to show where it was opened from."""
    return f"walk:{opening.walk_id}:{opening.pk}"


def forms_issued(walk: Walk, progress: Progress) -> list[Issued]:
    """What the walker issued while it was open: from one of its steps, or in any other way for its train."""
    openings = {
        origin_of(mark): (progress.outline.by_id[mark.step_id], depth)
        for mark, depth in progress.log
        if mark.action == Action.FORM_OPENED
    }
    belongs = Q(origin__in=openings)
    if keys := stored_keys(walk.train):
        belongs |= Q(train_key__in=keys)
    forms = entries().filter(belongs, issued_by=walk.by_id, issued_at__gte=walk.started_at)
    if walk.ended_at:
        forms = forms.filter(issued_at__lte=walk.ended_at)
    return [Issued(form, _time(form, walk), *openings.get(form.origin, (None, 0))) for form in forms.order_by("pk")]


def _time(form: IssuedForm, walk: Walk) -> str:
    return f"{form.issued_at.astimezone(walk.zone):%H:%M:%S}{offset_if_repeated(form.issued_at, walk.zone)}"
