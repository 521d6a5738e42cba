"""Renumbers a run of rules in the order in which they stand."""

from django.db import transaction

from rulebook.access import Actor
from rulebook.editing.renumbering import Numbers, numbers_in_order, renumbered
from rulebook.editing.rules import refuse_repeats
from rulebook.editing.selection import open_rules
from rulebook.editing.versions import write_versions
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused


@transaction.atomic
def renumber_in_order(draft: Edition, rule_id: int, shown: Numbers, *, by: Actor, seen: str, reason: str = "") -> int:
    """`shown` is what `numbers_in_order` gave when the author agreed to it. Returns how many rules changed."""
    outline, [entry] = open_rules(draft, {rule_id: seen}, by)
    numbers = numbers_in_order(outline, entry)
    if numbers != shown:
        raise Refused(say("These rules changed while you were looking at their new numbers. Look at them once more."))
    refuse_repeats(outline, numbers)
    reason = reason or f"Renumbered in order, around {entry.content.name[:60]}."
    return write_versions(draft, renumbered(outline, numbers), by=by, reason=reason)
