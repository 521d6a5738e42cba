"""Where a walk stands, worked out from its log."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from procedures.flows import steps_of
from procedures.models import Mark, Turn
from rulebook.outline import Entry, Outline

Action = Mark.Action


def turn_of(mark: Mark) -> Turn | None:
    return getattr(mark, "turn", None)


@dataclass(frozen=True)
class WayBack:
    """A mark that opened steps again, and how they stood before it, so that a slip can be taken back."""

    mark: Mark
    marks: dict[int, Mark]
    skipped: dict[int, Mark]


@dataclass(eq=False)
class Visit:
    """One pass through one procedure. A procedure that is called twice has two."""

    procedure: Entry
    steps: list[Entry]
    caller: Entry | None = None  # the step that called it
    marks: dict[int, Mark] = field(default_factory=dict)  # of the steps that are done, answered or not applicable
    visits: list["Visit"] = field(default_factory=list)
    skipped: dict[int, Mark] = field(default_factory=dict)  # each step that was jumped over, with the mark that did it
    went_back: "WayBack | None" = None  # while that is the last thing marked here

    @property
    def unmarked(self) -> list[Entry]:
        return [step for step in self.steps if step.rule_id not in self.marks and step.rule_id not in self.skipped]

    @property
    def on_the_way(self) -> int:
        return len(self.steps) - len(self.skipped)

    def mark(self, mark: Mark) -> None:
        turn, self.went_back = turn_of(mark), None
        if turn and turn.repeated:
            self.went_back = WayBack(mark, dict(self.marks), dict(self.skipped))
            for step_id in turn.repeated:
                self.marks.pop(step_id, None)
                self.skipped.pop(step_id, None)
            return
        self.marks[mark.step_id] = mark
        self.skipped |= dict.fromkeys(turn.skipped if turn else (), mark)

    def reopen(self, step_id: int) -> None:
        back, self.went_back = self.went_back, None
        if back and back.mark.step_id == step_id:
            self.marks, self.skipped = back.marks, back.skipped
        else:
            taken = self.marks.pop(step_id)
            self.skipped = {each: mark for each, mark in self.skipped.items() if mark is not taken}

    def last_visit(self, step: Entry, called: Entry) -> "Visit | None":
        return next((v for v in reversed(self.visits) if (v.caller, v.procedure) == (step, called)), None)

    def all_unmarked(self) -> list[Entry]:
        return [*self.unmarked, *(step for visit in self.visits for step in visit.all_unmarked())]


class Progress:
    def __init__(self, outline: Outline, procedure_id: int, marks: Iterable[Mark]) -> None:
        self.outline = outline
        procedure = outline.by_id[procedure_id]
        self.stack = [Visit(procedure, steps_of(outline, procedure))]
        self.log: list[tuple[Mark, int]] = []  # each with how many calls deep it was made
        self.place = 0  # changes with every step in, out or back, so that a stale page cannot mark the wrong pass
        for mark in marks:
            self._follow(mark)

    @property
    def visit(self) -> Visit:
        return self.stack[-1]

    @property
    def unmarked(self) -> list[Entry]:
        return self.stack[0].all_unmarked()

    def _follow(self, mark: Mark) -> None:
        if mark.action == Action.RETURNED:
            self.stack.pop()
            self.place = mark.pk
        self.log.append((mark, len(self.stack) - 1))
        if mark.action == Action.ENTERED and mark.called_id:
            self._enter(self.outline.by_id[mark.step_id], self.outline.by_id[mark.called_id])
            self.place = mark.pk
        elif mark.action == Action.REOPENED:
            self.visit.reopen(mark.step_id)
        elif mark.action in (Action.DONE, Action.NOT_APPLICABLE, Action.ANSWERED):
            self.visit.mark(mark)
            self.place = mark.pk if self.visit.went_back else self.place

    def _enter(self, step: Entry, called: Entry) -> None:
        """An unfinished visit is taken up again; after a finished one, the procedure starts afresh."""
        visit = self.visit.last_visit(step, called)
        if visit is None or not visit.all_unmarked():
            visit = Visit(called, steps_of(self.outline, called), step)
            self.visit.visits.append(visit)
        self.stack.append(visit)
