"""How one book answers each clause of another on a day. It reads only what is published."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from links.books import life_of, links_of, source_life
from links.clauses import clauses_in
from links.models import Link, pair_in
from links.suspicion import Doubt, confirmed_on, doubt_on, unanswered, wording_on
from rulebook.access import Actor, may, require_open
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.refusals import Refused

STATUSES = {
    "met": gettext_lazy("Met"),
    "not_applicable": gettext_lazy("Not applicable"),
    "suspect": gettext_lazy("Suspect"),
    "open": gettext_lazy("Open"),
}


@dataclass(frozen=True)
class Answer:
    """A rule that meets a clause or, with no rule, the reason why the clause does not apply."""

    link_id: int
    rule: Entry | None
    doubt: Doubt | None
    confirmation: dict[str, Any]  # the one that counts on that day
    removed_on: date | None = None  # a later day

    @property
    def confirmed_at(self) -> datetime:
        return datetime.fromisoformat(self.confirmation["at"])

    @property
    def removal(self) -> str:
        return _("The link was removed on %(day)s.") % {"day": self.removed_on} if self.removed_on else ""

    @property
    def why_suspect(self) -> str:
        if not self.doubt:
            return ""
        what = _("The clause changes from %(day)s.") if self.doubt.new else _("The clause is deleted from %(day)s.")
        amended = self.doubt.answered_on and _("The rule is amended from %(day)s.") % {"day": self.doubt.answered_on}
        return f"{what % {'day': self.doubt.since}} {amended or ''}".strip()


@dataclass(frozen=True)
class Line:
    clause: Entry
    answers: list[Answer]

    @property
    def status(self) -> str:
        if any(answer.doubt for answer in self.answers):
            return "suspect"
        return "met" if any(a.rule for a in self.answers) else "not_applicable" if self.answers else "open"

    @property
    def status_name(self) -> str:
        return str(STATUSES[self.status])


@dataclass(frozen=True)
class Table:
    shelf: Shelf
    source: Shelf
    day: date
    edition: Edition | None
    source_edition: Edition
    lines: list[Line]

    @property
    def counts(self) -> list[tuple[str, str, int]]:
        counted = Counter(line.status for line in self.lines)
        return [(status, str(name), counted[status]) for status, name in STATUSES.items()]

    @property
    def title(self) -> str:
        facts = {"book": self.shelf.book, "source": self.source.book, "day": self.day}
        return _("How %(book)s meets %(source)s on %(day)s") % facts


def may_audit(by: Actor) -> bool:
    return may(by, "rulebook.audit") or may(by, "rulebook.see_drafts")


def require_audit(by: Actor) -> None:
    if not may_audit(by):
        raise PermissionDenied(_("Your account is not allowed to do this."))


def compliance_table(shelf: Shelf, source: Shelf, day: date | None = None, *, by: Actor) -> Table:
    """A heading without text asks for nothing, so it has a line only if something is linked to it."""
    require_audit(by)
    for each in (shelf, source):
        require_open(by, each.book)
    day = day or shelf.book.today()
    edition, source_edition = shelf.in_force(day), source.in_force(day)
    if shelf.book == source.book:
        raise Refused(_("A compliance table is of two different books."))
    if not source_edition:
        raise Refused(_("No edition of %(book)s is in force on %(day)s.") % {"book": source.book, "day": day})
    rules, answers = outline_of(edition).by_id if edition else {}, defaultdict(list)
    looks_ahead, clauses = day >= shelf.book.today(), clauses_in(outline_of(source_edition))
    for link, removed_on in _links_on(shelf, day):
        is_wanted = link.source_book_id == source.book.pk and link.kind != Link.Kind.TRANSLATES
        if is_wanted and (answer := _answer(link, rules.get(link.rule_id or 0), shelf, source, day, looks_ahead)):
            clause = clauses.get(link.source_id)
            answers[clause.rule_id if clause else 0].append(replace(answer, removed_on=removed_on))
    lines = [
        Line(clause, sorted(answers[clause.rule_id], key=lambda a: a.rule.index if a.rule else -1))
        for clause in dict.fromkeys(clauses.values())
        if answers[clause.rule_id] or _asks_something(clause)
    ]
    return Table(shelf, source, day, edition, source_edition, lines)


def _links_on(shelf: Shelf, day: date) -> list[tuple[Link, date | None]]:
    """Today's, and those that stood on that day and have been removed since, each with the day of that."""
    found: dict[object, tuple[Link, date | None]] = {(k.rule_id, k.source_id): (k, None) for k in links_of(shelf)}
    zone = ZoneInfo(shelf.book.time_zone)
    removals = Link.history.filter(book_id=shelf.book.pk, history_type="-") if day < shelf.book.today() else ()
    for removal in removals:
        link, removed_on = removal.instance, removal.history_date.astimezone(zone).date()
        if datetime.fromisoformat(link.confirmations[0]["at"]).astimezone(zone).date() <= day < removed_on:
            found[link.rule_id, link.source_id] = link, removed_on
    return list(found.values())


def _asks_something(clause: Entry) -> bool:
    content = clause.content
    is_leaf = clause.end == clause.index + 1
    return not content.deleted and bool(content.text or (is_leaf and content.kind != "heading"))


def _answer(link: Link, rule: Entry | None, shelf: Shelf, source: Shelf, day: date, looks_ahead: bool) -> Answer | None:
    """None if the link was made for a later wording of the rule, or a draft's."""
    own, theirs, pairs = life_of(shelf, link.rule_id), source_life(source, link), link.pairs
    confirmed, said = confirmed_on(pairs, own, day), wording_on(theirs, day)
    if not confirmed or wording_on(own, day) is None or not (link.rule_id or said):
        return None
    coming = (doubt for doubt in unanswered(pairs, own, theirs, day) if link.rule_id or doubt.new)
    doubt = doubt_on(pairs, own, theirs, day) or (next(coming, None) if looks_ahead else None)
    wordings, meant = {wording for start, wording in own if start <= day}, said if said in confirmed else confirmed[-1]
    counting = (c for c in reversed(link.confirmations) if (pair := pair_in(c)).rule in wordings and pair[1] == meant)
    return Answer(link.pk, rule, doubt, next(counting))
