"""A procedure's rules and diagram, made ready for the templates."""

import re
from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from forms.mentions import form_mentions
from procedures.answers import answers_to, question_of
from procedures.flows import calls_in
from procedures.swimlane import Exit, Onward, Sheet, Step, draw_swimlane
from rulebook.branches.flow import Junction, Way, flow_of
from rulebook.outline import Entry
from rulebook.presenting import ShownRule, role_tags, show_rules
from rulebook.reading import Reading
from rulebook.text.render import plain_text


@dataclass
class Line:
    rule: ShownRule
    is_step: bool
    is_own: bool  # never without a role's view
    is_folded: bool
    calls: list[Entry]
    missing_calls: list[str]
    forms: list[tuple[str, str]]  # code and name
    junction: Junction | None = None
    is_in_doubt: bool = False  # it speaks of going elsewhere, and is taken as a plain step all the same

    @property
    def question(self) -> str:
        return question_of(self.junction) if self.junction else ""

    @property
    def ways(self) -> list[tuple[str, Way]]:
        """Each with its answer."""
        return list(zip(answers_to(self.junction), self.junction.ways, strict=True)) if self.junction else []

    @property
    def entry(self) -> Entry:
        return self.rule.entry

    @property
    def opening(self) -> str:
        parts = [self.entry.content.title, *re.split("[\n\t]", plain_text(self.entry.content.text))]
        words = " ".join(part if part[-1] in ".:;," else f"{part} ·" for part in parts if part).removesuffix(" ·")
        return words if len(words) <= 200 else f"{words[:200].rpartition(' ')[0]} …"


def lines_of(reading: Reading, procedure: Entry, *, on_paper: bool = False) -> list[Line]:
    """The procedure's own rule and all under it. Each step keeps its local instructions, whoever they are for.

    A diagram `on_paper` needs neither their HTML nor addresses, for which a command would import every view.
    """
    outline, mentions = reading.outline, form_mentions()
    flow = flow_of(outline, procedure)
    steps = set(flow.steps)
    entries = [
        entry
        for entry in outline.subtree(procedure)
        if entry is procedure or not entry.content.local or (reading.applies(entry) and not reading.supplemented(entry))
    ]
    lines = []
    for rule in map(_bare, entries) if on_paper else show_rules(replace(reading, role_ids=()), entries):
        entry, calls = rule.entry, calls_in(outline, rule.entry)
        is_for_reader = entry.is_for(reading.role_ids)
        # A local instruction for the reader must not be hidden in the fold of somebody else's step.
        adds_for_reader = entry.rule_id in reading.supplements or entry.rule_id in reading.bound_by_original
        line = Line(
            rule,
            is_step=entry in steps,
            is_own=entry in steps and is_for_reader and bool(reading.role_ids),
            is_folded=entry in steps and not is_for_reader and not adds_for_reader,
            calls=[call for call in calls if isinstance(call, Entry)],
            missing_calls=[call for call in calls if isinstance(call, str)],
            forms=[(code, mentions.titles[code]) for code in mentions.codes_in(entry.content.text)],
            junction=flow.junctions.get(entry.rule_id),
            is_in_doubt=entry.rule_id in flow.doubts,
        )
        lines.append(line)
    return lines


def _bare(entry: Entry) -> ShownRule:
    return ShownRule(entry, "", role_tags(entry), SafeString(), 0, [])


def onward_from(reading: Reading, line: Line) -> list[Onward]:
    """With addresses if the line has one."""
    url = line.rule.url
    return [
        *(Onward("call", e.content.title or e.content.name, url and reading.url(e, "procedures")) for e in line.calls),
        *(Onward("missing", name, "") for name in line.missing_calls),
        *(Onward("form", name, url and reverse("form", args=[code])) for code, name in line.forms),
    ]


def swimlane_of(reading: Reading, lines: list[Line]) -> list[Sheet]:
    return draw_swimlane(steps_to_draw(reading, [line for line in lines if line.is_step]), _("Everyone"), _("End"))


def steps_to_draw(reading: Reading, lines: list[Line]) -> list[Step]:
    places = {line.entry: at for at, line in enumerate(lines)}
    return [
        Step(
            line.entry.content.number,
            _first_words(line),
            f"#r{line.entry.rule_id}",
            line.rule.roles if line.entry.role_ids else [],
            onward_from(reading, line),
            line.is_own,
            line.question,
            [Exit(answer, places[way.to] if way.to else None, way.doing) for answer, way in line.ways],
            line.is_in_doubt,
        )
        for line in lines
    ]


def _first_words(line: Line) -> str:
    """A decision's question has a shape of its own, so the step's box holds only what comes before it."""
    if line.junction and line.junction.is_decision:
        return " ".join(filter(None, [line.entry.content.title, line.junction.before]))
    return line.opening
