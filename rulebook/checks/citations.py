"""References that lead nowhere, or not where they did."""

from collections.abc import Iterator

from rulebook.checks.findings import Finding
from rulebook.content import fold
from rulebook.outline import Outline
from rulebook.text.references import references_by_rule


def reference_findings(outline: Outline) -> Iterator[Finding]:
    for rule_id, references in references_by_rule(outline).items():
        entry = outline.by_id[rule_id]
        for reference in references:
            typed, target = " ".join(reference.typed.split()), reference.target
            if target is None:
                named = typed if reference.by_number else f"the procedure “{typed}”"
                subject = fold(typed if reference.by_number else " ".join(typed.split()[:4]))
                yield Finding("error", "missing_reference", entry, f"It cites {named}, which does not exist.", subject)
            elif target.content.deleted:
                message = f"It cites {typed}, which is deleted."
                yield Finding("error", "deleted_reference", entry, message, str(target.rule_id))
            elif reference.by_number and fold(typed) in {*map(fold, target.former_numbers)} - {fold(target.address)}:
                message = f"It cites {typed}, which is now {target.content.name}."
                yield Finding("info", "former_number", entry, message, str(target.rule_id))


def diverted_references(old: Outline, new: Outline) -> Iterator[Finding]:
    """A rule was renumbered, another took its number, and a citation stayed as it was."""
    before = references_by_rule(old)
    for rule_id, references in references_by_rule(new).items():
        meant = {reference.typed: reference.target for reference in before.get(rule_id, ())}
        cited = {reference.target.rule_id for reference in references if reference.target}
        for reference in references:
            was = meant.get(reference.typed)
            now = new.by_id.get(was.rule_id) if was else None
            if now and reference.target and now.rule_id not in cited and now.content.number != reference.typed:
                message = (
                    f"It cites {reference.typed}, which is now another rule. "
                    f"The rule that it cited before is now {now.content.name}."
                )
                yield Finding("error", "diverted_reference", new.by_id[rule_id], message, str(now.rule_id))
