"""References that lead nowhere, or not where they did."""

import re
from collections.abc import Iterator

from rulebook.checks.findings import Finding, Grade
from rulebook.content import fold
from rulebook.outline import Outline
from rulebook.text.references import references_by_rule

# A table of past amendments rightly names rules that are long gone.
HISTORY_TABLE = re.compile(r"(?=\|.*\bdat[ea]\b)\|.*\b(?:version|revision|edition|issue|amendment|modifi)", re.I)


def reference_findings(outline: Outline) -> Iterator[Finding]:
    titles = {fold(entry.content.title) for entry in outline}
    for rule_id, references in references_by_rule(outline).items():
        entry = outline.by_id[rule_id]
        for reference in () if HISTORY_TABLE.match(entry.content.text) else references:
            typed, target = " ".join(reference.typed.split()), reference.target
            if target is None and reference.by_number:
                message = f"It cites {typed}, which does not exist."
                yield Finding("error", "missing_reference", entry, message, fold(typed))
            elif target is None:
                # If the book has no such chapter either, the procedure may well be in another volume.
                grade: Grade = "error" if fold(re.split(" [-–—] ", typed)[0]) in titles else "warning"
                message = f"It cites the procedure “{typed}”, which is not in this book."
                yield Finding(grade, "missing_reference", entry, message, fold(" ".join(typed.split()[:5])))
            elif target.content.deleted:
                message = f"It cites {typed}, which is deleted."
                yield Finding("error", "deleted_reference", entry, message, str(target.rule_id))
            elif reference.by_number and fold(typed) in {*map(fold, target.former_numbers)} - {fold(target.address)}:
                message = f"It cites {typed}, which is now {target.content.name}."
                yield Finding("info", "former_number", entry, message, str(target.rule_id))


def diverted_references(old: Outline, new: Outline) -> Iterator[Finding]:
    """A citation stayed as it was, while its number passed to another rule or its procedure was renamed."""
    after = references_by_rule(new)
    for rule_id, references in references_by_rule(old).items():
        entry, current = new.by_id.get(rule_id), after.get(rule_id, [])
        cited = {reference.target.rule_id for reference in current if reference.target}
        numbers = {reference.typed for reference in current if reference.target}
        for reference in references:
            meant = new.by_id.get(reference.target.rule_id) if reference.target else None
            if entry is None or meant is None or meant.content.deleted or meant.rule_id in cited:
                continue
            if reference.by_number and reference.typed in numbers and meant.content.number != reference.typed:
                message = (
                    f"It cites {reference.typed}, which is now another rule. "
                    f"The rule that it cited before is now {meant.content.name}."
                )
                yield Finding("error", "diverted_reference", entry, message, str(meant.rule_id))
            elif not reference.by_number and entry.content.text == old.by_id[rule_id].content.text:
                message = f"It cites the procedure “{reference.typed}”, which is now “{meant.content.title}”."
                yield Finding("error", "diverted_reference", entry, message, str(meant.rule_id))
