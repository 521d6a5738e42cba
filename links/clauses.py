"""A regulation's clauses. The unnumbered text under a number or a heading is part of what that asks for."""

from collections import defaultdict
from copy import copy
from dataclasses import replace
from functools import lru_cache

from rulebook.outline import Entry, Outline


@lru_cache(maxsize=12)
def clauses_in(outline: Outline) -> dict[int, Entry]:
    """By the id of each rule, the whole clause that it is, or is part of."""
    owners: dict[int, Entry] = {}
    parts: dict[Entry, list[str]] = defaultdict(list)
    for entry in outline:
        content, parent = entry.content, outline.parent(entry)
        above = owners[parent.rule_id] if parent else None
        has_owner = above and (above.content.number or (above.content.title and not content.title))
        if above and has_owner and not (content.number or content.local or above.content.deleted):
            owners[entry.rule_id] = above
            roles = f"**{', '.join(content.roles)}**" if content.roles else ""
            parts[above] += () if content.deleted else (content.title, roles, content.text)
        else:
            owners[entry.rule_id] = entry
    whole = {owner: copy(owner) for owner in parts}
    for owner, clause in whole.items():
        clause.content = replace(owner.content, text="\n\n".join(filter(None, [owner.content.text, *parts[owner]])))
    return {rule_id: whole.get(owner, owner) for rule_id, owner in owners.items()}
