"""Jumps that lead nowhere or are not surely understood, and steps that no way leads to."""

from collections.abc import Iterator

from rulebook.branches.flow import Doubt, flow_of, procedures_in
from rulebook.checks.findings import Finding
from rulebook.content import fold
from rulebook.outline import Entry, Outline

PLAIN = "so it is drawn and walked through as a plain step"


def branch_findings(outline: Outline) -> Iterator[Finding]:
    flows = [flow_of(outline, procedure) for procedure in procedures_in(outline)]
    doubts = [(outline.by_id[i], doubt) for flow in flows for i, each in flow.doubts.items() for doubt in each]
    yield from (_finding(step, doubt) for step, doubt in doubts)
    entered = [doubt.meant for _, doubt in doubts if doubt.meant and doubt.cause == "elsewhere"]
    for flow in (flow for flow in flows if flow.junctions):
        unreachable = flow.unreachable(entered)
        for step in unreachable:
            yield Finding("error", "unreachable_step", step, "No way through the procedure leads to this step.")
        if endless := [step for step in flow.endless() if step not in unreachable]:
            message = "From this step the procedure goes round for ever: no way leads to its end."
            yield Finding("warning", "endless_loop", endless[-1], message)


def _finding(step: Entry, doubt: Doubt) -> Finding:
    """A fault that the check of citations finds too has that check's code and subject, and so is reported once."""
    number, meant = doubt.words, doubt.meant
    if doubt.cause == "unclear":
        words = number if len(number) <= 120 else f"{number[:120]}…"
        message = (
            f"“{words}” is not surely understood as a decision or a jump, {PLAIN}. "
            "If it is one, word it as “If …, go to step …; otherwise …”."
        )
        return Finding("warning", "unclear_branch", step, message)
    if meant is None:
        message = f"It jumps to step {number}, which does not exist."
        return Finding("error", "missing_reference", step, message, fold(number))
    subject = str(meant.rule_id)
    if doubt.cause == "deleted":
        return Finding("error", "deleted_reference", step, f"It jumps to step {number}, which is deleted.", subject)
    if doubt.cause == "renumbered":
        message = f"It jumps to step {number}, which is now {meant.content.name}."
        return Finding("error", "jump_to_nowhere", step, message, subject)
    if doubt.cause == "no_step":
        message = f"It jumps to {number}, which is a {meant.content.kind} and not a step."
        return Finding("error", "jump_to_nowhere", step, message, subject)
    message = f"It jumps to {number}, which is not a step of this procedure, {PLAIN}."
    return Finding("warning", "jump_out_of_procedure", step, message, subject)
