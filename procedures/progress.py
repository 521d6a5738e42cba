"""Where a walk stands, worked out from its log."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from procedures.flows import steps_of
from procedures.models import Mark
from rulebook.outline import Entry, Outline

Action = Mark.Action


@dataclass(eq=False)
class Visit:
    """One pass through one procedure. A procedure that is called twice has two."""

    procedure: Entry
    steps: list[Entry]
    caller: Entry | None = None  # the step that called it
    marks: dict[int, Mark] = field(default_factory=dict)  # of the steps that are done or not applicable
    visits: list["Visit"] = field(default_factory=list)

    @property
    def unmarked(self) -> list[Entry]:
        return [step for step in self.steps if step.rule_id not in self.marks]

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
        self.place = 0  # changes with every step in or out, so that a stale page cannot mark the wrong visit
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
            del self.visit.marks[mark.step_id]
        elif mark.action in (Action.DONE, Action.NOT_APPLICABLE):
            self.visit.marks[mark.step_id] = mark

    def _enter(self, step: Entry, called: Entry) -> None:
        """An unfinished visit is taken up again; after a finished one, the procedure starts afresh."""
        visit = self.visit.last_visit(step, called)
        if visit is None or not visit.all_unmarked():
            visit = Visit(called, steps_of(self.outline, called), step)
            self.visit.visits.append(visit)
        self.stack.append(visit)
