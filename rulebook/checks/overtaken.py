"""Citations that were typed in a draft before another edition gave their number to another rule."""

from collections.abc import Iterator
from datetime import datetime
from itertools import takewhile

from rulebook.branches.mentions import references_with_jumps
from rulebook.checks.findings import Finding
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Edition, RuleVersion
from rulebook.outline import Entry


def overtaken_citations(draft: Edition) -> Iterator[Finding]:
    """That edition's renumbering could not rewrite them, and they still lead to a rule, so nothing else looks wrong."""
    shelf = shelf_of(draft.book)
    if draft.is_published or not (previous := shelf.before(draft)):
        return
    published, outline = outline_of(previous), outline_of(draft)
    given_up = {number for entry in published for number in entry.former_numbers}
    for rule_id, references in references_with_jumps(outline).items() if given_up else ():
        entry, cited = outline.by_id[rule_id], {each.target.rule_id: each for each in references if each.target}
        for target_id, reference in cited.items() if entry.edition_id == draft.pk else ():
            number = outline.by_id[target_id].content.number
            if not reference.by_number or number not in given_up:
                continue
            since = _written_since(draft, entry, reference.typed)
            earlier = [e for e in shelf.editions[: previous.sequence] if since and (e.published_at or since) < since]
            then = outline_of(earlier[-1]).numbered(number) if earlier else []
            meant = outline.by_id.get(then[0].rule_id) if then else None
            if not meant or meant.content.deleted or meant.rule_id in cited:
                continue
            if published.by_id[meant.rule_id].content.number != number:  # else this draft renumbered it, knowingly
                message = say(
                    "It cites %(typed)s, which an edition published since has given to another rule. The rule "
                    "that had that number when this was written is now %(name)s.",
                    typed=reference.typed,
                    name=meant.content.name,
                )
                yield Finding("error", "diverted_reference", entry, message, str(meant.rule_id))


def _written_since(draft: Edition, entry: Entry, words: str) -> datetime | None:
    saves = RuleVersion.history.filter(edition_id=draft.pk, rule_id=entry.rule_id).order_by("-history_id")
    having = list(takewhile(lambda save: words in save[0], saves.values_list("text", "history_date")))
    return having[-1][1] if having else None
