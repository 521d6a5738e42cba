"""Brings what was pasted into a draft: its pictures, or its numbered paragraphs as rules."""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction

from rulebook.access import Actor
from rulebook.content import Content
from rulebook.editing.figures import moved_along
from rulebook.editing.images import add_image
from rulebook.editing.numbering import likely_kind, next_number
from rulebook.editing.places import Place
from rulebook.editing.renumbering import renumbered
from rulebook.editing.rules import add_rule
from rulebook.editing.versions import own_versions, write_versions
from rulebook.importing.blocks import Document
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.visual.clipboard import PastedRule

MOST_RULES = 200


def keep_pictures(draft: Edition, document: Document, *, by: Actor) -> None:
    for data in document.images.values():
        add_image(draft.book, data, by=by)


@transaction.atomic
def add_pasted_rules(
    draft: Edition, rules: Sequence[PastedRule], place: Place, *, by: Actor, keep_numbers: bool, reason: str = ""
) -> list[int]:
    """4.2.1 goes under 4.2. Where they are numbered anew, their citations of each other follow."""
    if not 0 < len(rules) <= MOST_RULES:
        raise Refused(
            say("Pasting makes between 2 and %(limit)s rules. Import a longer text as a file.", limit=MOST_RULES)
        )
    pasted: list[Entry] = []  # under the numbers that they came with
    above: list[Entry] = []
    numbers, reason = {}, reason or "Pasted."
    for rule in rules:
        while above and moved_along(rule.number, above[-1].content.number, "") == rule.number:
            above.pop()
        here = Place("under", above[-1].rule_id) if above else place
        kind = "heading" if rule.title else likely_kind(draft, here, has_text=True)
        content = Content(rule.number, kind, rule.title, rule.text).tidied()
        number = rule.number if keep_numbers else next_number(draft, here)
        rule_id = add_rule(draft, replace(content, number=number), here, by=by, reason=reason)
        if number and rule.number not in ("", number):
            numbers[rule_id] = number
        place = place if above else Place("after", rule_id)
        pasted.append(Entry(rule_id, content, above[-1].rule_id if above else None, f"{len(pasted):04}"))
        above.append(pasted[-1])
    added = own_versions(draft, [entry.rule_id for entry in pasted])
    edits = [
        replace(edit, content=replace(v.content, text=edit.content.text), parent_id=v.parent_id, position=v.position)
        for edit in renumbered(Outline(pasted), numbers)
        if (v := added[edit.rule_id])
    ]
    write_versions(draft, edits, by=by, reason=reason)
    return [entry.rule_id for entry in pasted]
