"""A translation beside its original, and what is still to do in it."""

from dataclasses import dataclass
from datetime import date

from links.books import life_in, links_of
from links.linking import token_of
from links.models import Link
from links.queue import Redline
from links.suspicion import Wording, confirmed_on
from links.translating.differences import differences
from links.translating.pairing import translated_in
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Entry


@dataclass(frozen=True)
class Row:
    clause: Entry
    own: Entry | None
    state: str  # "missing", "behind", "deleted" or "done"
    redline: Redline | None = None

    @property
    def token(self) -> str:
        return token_of(self.clause)

    @property
    def differences(self) -> list[str]:
        sides = self.own and Wording.of(self.own.content), Wording.of(self.clause.content)
        return differences(sides[0], sides[1]) if self.state == "done" and sides[0] and sides[1] else []


def rows_of(shelf: Shelf, edition: Edition, original: Edition) -> list[Row]:
    """In the original's order."""
    done = translated_in(shelf, outline_of(edition))
    links = {(link.rule_id, link.source_id): link for link in links_of(shelf) if link.kind == Link.Kind.TRANSLATES}
    rows = []
    for clause in outline_of(original):
        own, said = done.get(clause.rule_id), Wording.of(clause.content)
        if own:
            confirmed = confirmed_on(links[own.rule_id, clause.rule_id].pairs, life_in(shelf, edition, own), date.max)
            redline = Redline(confirmed[-1] if confirmed else None, said, original.book)
            is_done = said in confirmed
            rows.append(
                Row(clause, own, "done") if is_done else Row(clause, own, "behind" if said else "deleted", redline)
            )
        elif said:
            rows.append(Row(clause, None, "missing"))
    return rows
