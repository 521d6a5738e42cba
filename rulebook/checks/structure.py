"""Rules that lack a part, a place or a number of their own."""

from collections import defaultdict
from collections.abc import Container, Iterator

from rulebook.checks.findings import Finding
from rulebook.content import IMAGE_ADDRESS, fold
from rulebook.languages.saying import later, say
from rulebook.outline import Entry, Outline

LACKS = {"precondition": later("The procedure has no precondition."), "purpose": later("The procedure has no purpose.")}


def structure_findings(outline: Outline) -> Iterator[Finding]:
    yield from _numbers(outline)
    for entry in outline:
        content = entry.content
        if content.deleted:
            continue
        parent = outline.parent(entry)
        if parent and parent.content.deleted:
            yield Finding(
                "error", "orphan", entry, say("It stands under %(name)s, which is deleted.", name=parent.content.name)
            )
        elif parent is None and entry.parent_id is not None:
            yield Finding(
                "error", "orphan", entry, say("The rule that it stood under is gone. Move it to a new place.")
            )
        if not (content.text or content.title or _live_children(outline, entry)):
            yield Finding("error", "empty_rule", entry, say("The rule has no text."))
        elif content.kind == "step" and not content.roles:
            yield Finding("warning", "step_without_role", entry, say("The step has no role, so it shows to everyone."))
        elif content.kind == "procedure":
            kinds = {child.content.kind for child in _live_children(outline, entry)}
            for part, lack in LACKS.items():
                if part not in kinds:
                    yield Finding("warning", f"no_{part}", entry, say(lack))


def image_findings(outline: Outline, stored: Container[str]) -> Iterator[Finding]:
    for entry in outline:
        for digest in dict.fromkeys(IMAGE_ADDRESS.findall(entry.content.text)):
            if digest not in stored:
                message = say("The book does not hold the picture %(digest)s…. Upload it again.", digest=digest[:12])
                yield Finding("error", "missing_image", entry, message, digest)


def _live_children(outline: Outline, entry: Entry) -> list[Entry]:
    return [child for child in outline.children(entry) if not child.content.deleted]


def _numbers(outline: Outline) -> Iterator[Finding]:
    holders: dict[str, list[Entry]] = defaultdict(list)
    for entry in outline:
        if entry.content.number:
            holders[fold(entry.content.number)].append(entry)
    for number, entries in holders.items():
        # The oldest rule keeps the number, so the finding does not wander as rules are moved.
        live = sorted((entry for entry in entries if not entry.content.deleted), key=lambda entry: entry.rule_id)
        for entry in live[1:]:
            message = say("Another rule has the number %(number)s too.", number=entry.content.number)
            yield Finding("error", "repeated_number", entry, message, number)
        if live and len(live) < len(entries):
            message = say("%(number)s was the number of a rule that is deleted.", number=live[0].content.number)
            yield Finding("warning", "reused_number", live[0], message, number)
