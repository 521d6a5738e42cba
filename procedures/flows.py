"""An edition's procedures, their steps, and how they call each other."""

from rulebook.branches.flow import procedures_in, steps_of
from rulebook.outline import Entry, Outline
from rulebook.text.references import citing, find_references

__all__ = ["called_from", "calls_in", "full_name", "procedure_of", "procedures_in", "steps_of"]


def procedure_of(outline: Outline, entry: Entry) -> Entry | None:
    return next((e for e in (entry, *reversed(outline.ancestors(entry))) if e.content.kind == "procedure"), None)


def calls_in(outline: Outline, entry: Entry) -> list[Entry | str]:
    """The procedures that a rule names, in order. One that the edition lacks is given by its name."""
    calls: list[Entry | str] = []
    for reference in find_references(entry.content.text, outline, entry):
        target = reference.target
        if target and target.content.kind == "procedure":
            calls.append(full_name(target) if target.content.deleted else target)
        elif target is None and not reference.by_number:
            calls.append(reference.typed)
    return list(dict.fromkeys(calls))


def called_from(outline: Outline, procedure: Entry) -> list[tuple[Entry, Entry | None]]:
    """Each rule that names it, with the procedure that this rule belongs to."""
    return [(entry, procedure_of(outline, entry)) for entry in citing(outline).get(procedure.rule_id, [])]


def full_name(procedure: Entry) -> str:
    return f"{procedure.content.number} {procedure.content.title}".strip() or procedure.content.name
