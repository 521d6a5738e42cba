"""An edition's procedures, their steps, and how they call each other."""

from functools import lru_cache

from rulebook.outline import Entry, Outline
from rulebook.text.references import citing, find_references


@lru_cache(maxsize=12)
def procedures_in(outline: Outline) -> list[Entry]:
    return [entry for entry in outline if entry.content.kind == "procedure" and not entry.content.deleted]


def steps_of(outline: Outline, procedure: Entry) -> list[Entry]:
    """A local instruction stands beside the step that it supplements, so it is not a step itself."""
    return [
        entry
        for entry in outline.subtree(procedure)
        if entry.content.kind == "step" and not entry.content.deleted and not entry.content.local
    ]


def procedure_of(outline: Outline, entry: Entry) -> Entry | None:
    return next((e for e in (entry, *reversed(outline.ancestors(entry))) if e.content.kind == "procedure"), None)


def calls_in(outline: Outline, entry: Entry) -> list[Entry | str]:
    """The procedures that a rule names, in order. One that the edition lacks is given by its name."""
    calls: list[Entry | str] = []
    for reference in find_references(entry.content.text, outline):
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
