"""Opens the rules that an author has chosen in a draft, provided that they still say what the author saw."""

from collections.abc import Mapping

from rulebook.access import Actor, require
from rulebook.digests import digest_of
from rulebook.editing.drafts import lock_draft
from rulebook.editing.rules import ChangedMeanwhile
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.models.rules import CONTENT_FIELDS
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused

Seen = Mapping[int, str]  # by each rule's id, the token of the version that the author was shown


def token_of(entry: Entry) -> str:
    """The `token` of the entry's version, without a query."""
    content = entry.content
    state = {name: getattr(content, name) for name in CONTENT_FIELDS}
    state |= {"roles": list(content.roles), "local": content.local and content.local.as_json()}
    state |= {"parent_id": entry.parent_id, "position": entry.position, "supplements_id": entry.supplements_id}
    return digest_of(state | {"role_ids": list(entry.role_ids)})


def open_rules(draft: Edition, seen: Seen, by: Actor) -> tuple[Outline, list[Entry]]:
    """Takes the book's lock. The rules come in reading order."""
    require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    if not seen:
        raise Refused(say("Choose at least one rule."))
    outline = outline_of(draft)
    for rule_id, token in seen.items():
        entry = outline.by_id.get(rule_id)
        if entry is None:
            raise Refused(
                say("That rule is not in %(edition)s. It may have been deleted from the draft.", edition=draft)
            )
        if token_of(entry) != token and (current := version_in(draft, rule_id)) and current.token != token:
            raise ChangedMeanwhile(current)
        if entry.content.deleted:
            raise Refused(say("Rule %(rule)s is deleted. Restore it before editing it.", rule=entry.content.name))
    return outline, sorted((outline.by_id[rule_id] for rule_id in seen), key=lambda entry: entry.index)
