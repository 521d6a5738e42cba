"""Keeps citations true when a rule gets another number. The rewritten rules show in the redline like any change."""

from dataclasses import replace

from rulebook.editing.versions import Edit
from rulebook.outline import Outline
from rulebook.text.references import references_by_rule


def citations_renumbered(outline: Outline, rule_id: int, number: str) -> list[Edit]:
    edits = []
    for citing_id, references in references_by_rule(outline).items():
        entry = outline.by_id[citing_id]
        text = entry.content.text
        for reference in reversed(references):
            if reference.by_number and reference.target and reference.target.rule_id == rule_id:
                text = text[: reference.start] + number + text[reference.end :]
        if text != entry.content.text:
            edits.append(Edit(citing_id, replace(entry.content, text=text), entry.parent_id, entry.position))
    return edits
