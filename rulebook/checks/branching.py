"""Jumps that lead nowhere or are not surely understood, and steps that no way leads to."""

from collections.abc import Iterator

from rulebook.branches.flow import Doubt, flow_of, procedures_in
from rulebook.checks.findings import Finding
from rulebook.content import fold
from rulebook.languages.saying import later, say
from rulebook.outline import Entry, Outline

NOT_A_STEP = {
    "heading": later("It jumps to %(number)s, which is a heading and not a step."),
    "definition": later("It jumps to %(number)s, which is a definition and not a step."),
    "responsibility": later("It jumps to %(number)s, which is a responsibility and not a step."),
    "precondition": later("It jumps to %(number)s, which is a precondition and not a step."),
    "purpose": later("It jumps to %(number)s, which is a purpose and not a step."),
    "clause": later("It jumps to %(number)s, which is a clause and not a step."),
    "note": later("It jumps to %(number)s, which is a note and not a step."),
}


def branch_findings(outline: Outline) -> Iterator[Finding]:
    flows = [flow_of(outline, procedure) for procedure in procedures_in(outline)]
    doubts = [(outline.by_id[i], doubt) for flow in flows for i, each in flow.doubts.items() for doubt in each]
    yield from (_finding(step, doubt) for step, doubt in doubts)
    entered = [doubt.meant for _, doubt in doubts if doubt.meant and doubt.cause == "elsewhere"]
    for flow in (flow for flow in flows if flow.junctions):
        unreachable = flow.unreachable(entered)
        for step in unreachable:
            yield Finding("error", "unreachable_step", step, say("No way through the procedure leads to this step."))
        if endless := [step for step in flow.endless() if step not in unreachable]:
            message = say("From this step the procedure goes round for ever: no way leads to its end.")
            yield Finding("warning", "endless_loop", endless[-1], message)


def _finding(step: Entry, doubt: Doubt) -> Finding:
    """A fault that the check of citations finds too has that check's code and subject, and so is reported once."""
    number, meant = doubt.words, doubt.meant
    if doubt.cause == "unclear":
        words = number if len(number) <= 120 else f"{number[:120]}…"
        message = say(
            "“%(words)s” is not surely understood as a decision or a jump, so it is drawn and walked "
            "through as a plain step. If it is one, word it as “If …, go to step …; otherwise …”.",
            words=words,
        )
        return Finding("warning", "unclear_branch", step, message)
    if meant is None:
        message = say("It jumps to step %(number)s, which does not exist.", number=number)
        return Finding("error", "missing_reference", step, message, fold(number))
    subject = str(meant.rule_id)
    if doubt.cause == "deleted":
        return Finding(
            "error",
            "deleted_reference",
            step,
            say("It jumps to step %(number)s, which is deleted.", number=number),
            subject,
        )
    if doubt.cause == "renumbered":
        message = say("It jumps to step %(number)s, which is now %(name)s.", number=number, name=meant.content.name)
        return Finding("error", "jump_to_nowhere", step, message, subject)
    if doubt.cause == "no_step":
        message = say(NOT_A_STEP[meant.content.kind], number=number)
        return Finding("error", "jump_to_nowhere", step, message, subject)
    message = say(
        "It jumps to %(number)s, which is not a step of this procedure, so it is drawn and walked "
        "through as a plain step.",
        number=number,
    )
    return Finding("warning", "jump_out_of_procedure", step, message, subject)
