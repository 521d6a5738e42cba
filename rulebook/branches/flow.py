"""A procedure's steps and the ways between them. The diagram, the walk-through and the checks all ask here."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from rulebook.branches.clauses import shape_of
from rulebook.branches.forks import END, NEXT, Fork, Unclear
from rulebook.branches.reading import is_hedged, read_step
from rulebook.content import fold
from rulebook.outline import Entry, Outline
from rulebook.text.blocks import parse_text
from rulebook.text.render import plain_text

Cause = Literal["unclear", "missing", "deleted", "renumbered", "no_step", "elsewhere"]


@dataclass(frozen=True, slots=True)
class Way:
    condition: str  # empty: in every other case
    to: Entry | None  # none: the procedure ends
    doing: str = ""


@dataclass(frozen=True, slots=True)
class Junction:
    """Where a step leads, if not simply to the next."""

    ways: tuple[Way, ...]
    before: str = ""

    @property
    def is_decision(self) -> bool:
        return len(self.ways) > 1

    @property
    def question(self) -> str:
        """Empty where there are several conditions to choose from, or none."""
        return self.ways[0].condition if len(self.ways) == 2 else ""


@dataclass(frozen=True, slots=True)
class Doubt:
    """Why a step that speaks of going elsewhere is taken as a plain one."""

    cause: Cause
    words: str  # the clause that is unclear, or the number that leads nowhere
    meant: Entry | None = None


@dataclass
class Flow:
    steps: list[Entry]
    junctions: dict[int, Junction] = field(default_factory=dict)  # by the step's rule id
    doubts: dict[int, list[Doubt]] = field(default_factory=dict)

    def after(self, step: Entry) -> Entry | None:
        return next(iter(self.steps[self.steps.index(step) + 1 :]), None)

    def passed_over(self, step: Entry, to: Entry | None) -> list[Entry]:
        return self.steps[self.steps.index(step) + 1 : self.steps.index(to) if to else None]

    def repeated(self, step: Entry, to: Entry | None) -> list[Entry]:
        """The steps that a way back leads through again, `step` among them."""
        return self.steps[self.steps.index(to) : self.steps.index(step) + 1] if to else []

    def unreachable(self, entered_at: Iterable[Entry] = ()) -> list[Entry]:
        """A step in doubt might lead anywhere, so nothing is called unreachable once one is reached."""
        onward = self._onward()
        reached = _closure([*self.steps[:1], *entered_at], lambda step: onward.get(step, ()))
        if any(step and step.rule_id in self.doubts for step in reached):
            return []
        return [step for step in self.steps if step not in reached]

    def endless(self) -> list[Entry]:
        """The steps from which no answer ever leads to the end."""
        sources: dict[Entry | None, list[Entry]] = {}
        for step, places in self._onward().items():
            for place in (None,) if step and step.rule_id in self.doubts else places:
                sources.setdefault(place, []).extend([step] if step else [])
        ending = _closure([None], lambda step: sources.get(step, ()))
        return [step for step in self.steps if step not in ending]

    def _onward(self) -> dict[Entry | None, list[Entry | None]]:
        onward: dict[Entry | None, list[Entry | None]] = {}
        for step, following in zip(self.steps, [*self.steps[1:], None], strict=False):
            junction = self.junctions.get(step.rule_id)
            onward[step] = [way.to for way in junction.ways] if junction else [following]
        return onward


def steps_of(outline: Outline, procedure: Entry) -> list[Entry]:
    """A local instruction stands beside the step that it supplements, so it is not a step itself."""
    return [
        entry
        for entry in outline.subtree(procedure)
        if entry.content.kind == "step" and not entry.content.deleted and not entry.content.local
    ]


@lru_cache(maxsize=12)
def procedures_in(outline: Outline) -> list[Entry]:
    return [entry for entry in outline if entry.content.kind == "procedure" and not entry.content.deleted]


def shapes_of(steps: Iterable[Entry]) -> frozenset[str]:
    return frozenset(shape_of(step.content.number) for step in steps)


def flow_of(outline: Outline, procedure: Entry) -> Flow:
    flow = Flow(steps_of(outline, procedure))
    shapes = shapes_of(flow.steps)
    for step in flow.steps:
        fork = read_step(step.content.text, shapes)
        if isinstance(fork, Fork) and _depends_on_its_place(outline, procedure, step, fork):
            fork = Unclear(" ".join(plain_text(step.content.text).split()))
        if isinstance(fork, Unclear):
            flow.doubts[step.rule_id] = [Doubt("unclear", fork.words)]
        elif fork:
            _join(flow, outline, step, fork)
    return flow


def _depends_on_its_place(outline: Outline, procedure: Entry, step: Entry, fork: Fork) -> bool:
    """A step under "If the train is empty:" jumps only then, and one with steps under it may jump after them."""
    above = outline.ancestors(step)[procedure.depth + 1 :]
    if any(is_hedged(f"{entry.content.title} {plain_text(entry.content.text)}") for entry in above):
        return True
    has_steps = len(steps_of(outline, step)) > 1
    return is_hedged(step.content.title) or (has_steps and all(branch.place != NEXT for branch in fork.branches))


def _join(flow: Flow, outline: Outline, step: Entry, fork: Fork) -> None:
    fixed: dict[str, Entry | Doubt | None] = {NEXT: flow.after(step), END: None}
    places = [fixed[b.place] if b.place in fixed else _find(flow, outline, step, b.place) for b in fork.branches]
    if doubts := [place for place in places if isinstance(place, Doubt)]:
        flow.doubts[step.rule_id] = doubts
        return
    pairs = zip(fork.branches, places, strict=True)
    ways = [Way(branch.condition, to, branch.doing) for branch, to in pairs if not isinstance(to, Doubt)]
    if len(ways) > 1 or ways[0].to is not fixed[NEXT]:
        flow.junctions[step.rule_id] = Junction(tuple(ways), fork.before)


def _find(flow: Flow, outline: Outline, step: Entry, number: str) -> Entry | Doubt:
    own = [each for each in flow.steps if _bare(each.content.number) == _bare(number)]
    if own[1:] or any(_bare(block.marker) == _bare(number) for block in parse_text(step.content.text)):
        return Doubt("unclear", number)  # two steps have it, or it may be an item of this step's own list
    if own:
        return own[0]
    meant = outline.find(number)
    if meant is None:
        return Doubt("missing", number)
    if meant.content.deleted:
        return Doubt("deleted", number, meant)
    if fold(meant.content.number) != fold(number):
        return Doubt("renumbered", number, meant)
    return Doubt("elsewhere" if meant.content.kind in ("step", "procedure") else "no_step", number, meant)


def _bare(number: str) -> str:
    return fold(number).strip("().")


def _closure(
    starts: Iterable[Entry | None], neighbours: Callable[[Entry | None], Iterable[Entry | None]]
) -> set[Entry | None]:
    found, waiting = set(), list(starts)
    while waiting:
        if (step := waiting.pop()) not in found:
            found.add(step)
            waiting.extend(neighbours(step))
    return found
