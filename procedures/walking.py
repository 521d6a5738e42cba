"""Starting a walk-through, marking its steps, and ending it."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from forms.mentions import form_mentions
from procedures.answers import answers_to, question_of
from procedures.flows import calls_in, full_name, steps_of
from procedures.models import TRAIN_CHARACTERS, Mark, Turn, Walk
from procedures.progress import Action, Progress, turn_of
from rulebook import limits
from rulebook.access import Actor, in_open_books, overseen, require, require_account, require_open
from rulebook.branches.flow import Flow, flow_of
from rulebook.content import one_line
from rulebook.editing.drafts import checked_note
from rulebook.editions import outline_of
from rulebook.languages.retelling import in_english
from rulebook.library import edition_in_force
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.refusals import Refused
from rulebook.roles import own_areas

MOST_MARKS = 1_000


def walks_visible_to(user: User) -> QuerySet[Walk]:
    walks = in_open_books(user, Walk.objects.select_related("by", "edition__book", "replaced_by"), "edition__book")
    return overseen(user, walks, "by", or_own=True) if user.has_perm("rulebook.audit") else walks.filter(by=user)


def progress_of(walk: Walk) -> Progress:
    return Progress(outline_of(walk.edition), walk.procedure_id, walk.marks.select_related("turn"))


def replacement_of(walk: Walk) -> Edition | None:
    """The edition that came into force during the walk, if one did."""
    if walk.ended_at:
        return walk.replaced_by
    in_force = edition_in_force(walk.edition.book)
    return in_force if in_force != walk.edition else None


def start_walk(edition: Edition, procedure_id: int, train: str, *, by: Actor) -> Walk:
    user = require_account(by)
    require_open(user, edition.book)
    if edition != edition_in_force(edition.book):
        raise Refused(_("%(edition)s is not in force. Open the procedure in today’s rules.") % {"edition": edition})
    outline, areas, train = outline_of(edition), own_areas(user), one_line(train)
    procedure = outline.by_id.get(procedure_id)
    if not procedure or procedure.content.kind != "procedure" or not steps_of(outline, procedure):
        raise Refused(_("That is not a procedure with steps to walk through."))
    local = procedure.content.local
    if local and not (local.applies_on(edition.book.today()) and local.applies_in(areas)):
        raise Refused(_("This procedure is a local instruction that does not apply to you today."))
    if len(train) > TRAIN_CHARACTERS:
        raise Refused(_("A train number has at most %(most)d characters.") % {"most": TRAIN_CHARACTERS})
    return Walk.objects.create(
        by=user,
        edition=edition,
        procedure_id=procedure_id,
        name=full_name(procedure),
        train=train,
        areas=sorted(areas),
        started_at=timezone.now(),
    )


@transaction.atomic
def mark_step(walk: Walk, step_id: int, action: str, *, by: Actor, seen: int) -> None:
    """`seen` is the place that the page showed. Marking a step as it already stands does nothing."""
    progress = _open(walk, by, seen)
    step = _step(progress, step_id)
    if action not in (Action.DONE, Action.NOT_APPLICABLE, Action.REOPENED):
        raise Refused(_("A step can be done or not applicable, or have its mark taken back."))
    visit = progress.visit
    standing = visit.marks.get(step_id)
    if action == Action.REOPENED:
        if standing and turn_of(standing):
            _refuse_if_turned_since(progress, standing)
        if standing or (visit.went_back and visit.went_back.mark.step_id == step_id):
            _log(walk, progress, action, step)
    elif not standing or action != standing.action:
        flow = _flow_for_marking(progress, step, may_turn=action == Action.DONE)
        mark, junction = _log(walk, progress, action, step), flow.junctions.get(step_id)
        if junction and not junction.is_decision and action == Action.DONE:
            _turn(progress, flow, mark, junction.ways[0].to)


@transaction.atomic
def answer_step(walk: Walk, step_id: int, way: int, *, by: Actor, seen: int) -> None:
    """`way` counts the step's answers from 0. The same answer again does nothing."""
    progress = _open(walk, by, seen)
    step = _step(progress, step_id)
    junction = flow_of(progress.outline, progress.visit.procedure).junctions.get(step_id)
    if not junction or not junction.is_decision or not 0 <= way < len(junction.ways):
        raise Refused(_("Step %(step)s has no such answer.") % {"step": step.content.name})
    answer, standing = in_english(answers_to(junction)[way]), progress.visit.marks.get(step_id)
    if standing and (turn := turn_of(standing)) and turn.answer == answer:
        return
    flow = _flow_for_marking(progress, step)
    mark = _log(walk, progress, Action.ANSWERED, step)
    _turn(progress, flow, mark, junction.ways[way].to, in_english(question_of(junction)), answer)


@transaction.atomic
def step_into(walk: Walk, step_id: int, called_id: int, *, by: Actor, seen: int) -> None:
    progress = _open(walk, by, seen)
    step, called = _step(progress, step_id), progress.outline.by_id.get(called_id)
    if called not in calls_in(progress.outline, step):
        raise Refused(_("Step %(step)s does not call that procedure.") % {"step": step.content.name})
    if len(progress.stack) >= limits.DEPTH:
        raise Refused(_("You are %(most)d procedures deep, which is the limit.") % {"most": limits.DEPTH})
    _log(walk, progress, Action.ENTERED, step, called_id=called_id)


@transaction.atomic
def step_back(walk: Walk, *, by: Actor, seen: int) -> Entry:
    """Returns the step that called. It stays unmarked: it may ask for more than the call."""
    progress = _open(walk, by, seen)
    caller = progress.visit.caller
    if caller is None:
        raise Refused(_("This is the procedure that the walk-through began with."))
    _log(walk, progress, Action.RETURNED, caller, called_id=progress.visit.procedure.rule_id)
    return caller


@transaction.atomic
def open_form(walk: Walk, step_id: int, code: str, *, by: Actor, seen: int) -> Mark:
    progress = _open(walk, by, seen)
    require(by, "forms.issue_form")
    step = _step(progress, step_id)
    if code not in form_mentions().codes_in(step.content.text):
        raise Refused(_("Step %(step)s does not call for that form.") % {"step": step.content.name})
    return _log(walk, progress, Action.FORM_OPENED, step, form_code=code)


@transaction.atomic
def end_walk(walk: Walk, note: str = "", *, by: Actor) -> None:
    unmarked = _open(walk, by).unmarked
    walk.note = checked_note(note, "note")
    if unmarked and not walk.note:
        names = ", ".join(step.content.name for step in unmarked[:12]) + ("…" if unmarked[12:] else "")
        raise Refused(
            _("These steps are not marked: %(steps)s. Mark them, or say why you end here.") % {"steps": names}
        )
    walk.replaced_by = replacement_of(walk)
    walk.state = Walk.State.ENDED_EARLY if unmarked else Walk.State.COMPLETED
    walk.ended_at = timezone.now()
    walk.save()


def _open(walk: Walk, by: Actor, seen: int | None = None) -> Progress:
    if require_account(by).pk != walk.by_id:
        raise PermissionDenied(_("Only the person who began a walk-through can go on with it."))
    require_open(by, walk.edition.book)
    if Walk.objects.select_for_update().get(pk=walk.pk).ended_at:
        raise Refused(_("This walk-through has ended, so its log cannot be changed."))
    progress = progress_of(walk)
    if seen not in (None, progress.place):
        raise Refused(_("The walk-through had already moved to another procedure, so nothing more was recorded."))
    return progress


def _step(progress: Progress, step_id: int) -> Entry:
    for step in progress.visit.steps:
        if step.rule_id == step_id:
            return step
    raise Refused(_("That is not a step of %(procedure)s.") % {"procedure": full_name(progress.visit.procedure)})


def _flow_for_marking(progress: Progress, step: Entry, may_turn: bool = True) -> Flow:
    """Plain steps are marked in any order. Those that decide the way are taken in turn, so that they never disagree."""
    visit = progress.visit
    cause = visit.skipped.get(step.rule_id) or visit.marks.get(step.rule_id)
    if cause and turn_of(cause):
        name = progress.outline.by_id[cause.step_id].content.name
        raise Refused(_("Step %(step)s has led another way. Take its mark back first.") % {"step": name})
    flow = flow_of(progress.outline, visit.procedure)
    earlier = next((each for each in visit.unmarked if each.rule_id in flow.junctions), step)
    if may_turn and step.rule_id in flow.junctions and earlier.index < step.index:
        raise Refused(_("Mark step %(step)s first: it decides the way.") % {"step": earlier.content.name})
    return flow


def _refuse_if_turned_since(progress: Progress, standing: Mark) -> None:
    """A later answer may have skipped steps that the other way from this one needs."""
    later = [mark for mark in progress.visit.marks.values() if mark.pk > standing.pk and turn_of(mark)]
    if later:
        name = progress.outline.by_id[max(later, key=lambda mark: mark.pk).step_id].content.name
        raise Refused(_("Take back the mark of step %(step)s first: it came after this one.") % {"step": name})


def _turn(progress: Progress, flow: Flow, mark: Mark, to: Entry | None, question: str = "", answer: str = "") -> None:
    step, visit = progress.outline.by_id[mark.step_id], progress.visit
    repeated = flow.repeated(step, to)
    skipped = [] if repeated else [each for each in flow.passed_over(step, to) if each.rule_id not in visit.marks]
    Turn.objects.create(
        mark=mark,
        question=question,
        answer=answer,
        to_id=to.rule_id if to else None,
        skipped=[each.rule_id for each in skipped],
        repeated=[each.rule_id for each in repeated],
    )


def _log(
    walk: Walk, progress: Progress, action: str, step: Entry, called_id: int | None = None, form_code: str = ""
) -> Mark:
    if len(progress.log) >= MOST_MARKS:
        raise Refused(
            _("The log has %(most)d lines, which is the limit. End it and begin anew.") % {"most": MOST_MARKS}
        )
    return Mark.objects.create(
        walk=walk, action=action, step_id=step.rule_id, called_id=called_id, form_code=form_code, at=timezone.now()
    )
