"""Making, confirming and removing links. None of it touches an edition."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from links.books import Library, edition_for, library, life_of, links_of, source_life
from links.clauses import clauses_in
from links.models import Link, Ties
from links.suspicion import Doubt, Pair, Wording, unanswered, wording_on
from links.translating.differences import figures_differ
from rulebook.access import Actor, closed_books, require, require_open
from rulebook.digests import digest_of
from rulebook.editing.drafts import checked_note
from rulebook.editing.versions import own_versions
from rulebook.editions import outline_of
from rulebook.history import save_with_history, signed
from rulebook.languages.saying import later, say
from rulebook.library import Shelf
from rulebook.models import Book, Edition
from rulebook.models.editions import new_stamp
from rulebook.outline import Entry
from rulebook.refusals import Refused

WRITE = "rulebook.write_edition"
CHANGED_MEANWHILE = later("The source or the rule has changed since you opened the page. Read it again.")


def new_link(book: Book, rule: Entry | None, source_book: Book, source: Entry, kind: str) -> tuple[Link, Pair]:
    """Not saved yet: see `save_links`."""
    own, theirs = Wording.of(rule.content) if rule else Wording(), Wording.of(source.content)
    if book == source_book:
        raise Refused(say("A link goes to a rule of another book."))
    if own is None or theirs is None:
        name = f"{book} {rule.content.name}" if rule and own is None else f"{source_book} {source.content.name}"
        raise Refused(say("%(name)s is deleted, so it cannot be linked.", name=name))
    link = Link(book=book, rule_id=rule.rule_id if rule else None, source_id=source.rule_id, kind=kind)
    link.source_book = source_book
    return link, Pair(own, theirs)


@transaction.atomic
def save_links(book: Book, new: Iterable[tuple[Link, Pair]], *, by: Actor, reason: str = "") -> int:
    """Returns how many were new. One that exists stays as it is, so linking again clears no suspicion."""
    user = require(by, WRITE, book)
    book.locked()
    taken: set[tuple[int | None, int]] = set(Link.objects.filter(book=book).values_list("rule_id", "source_id"))
    links = []
    closed = closed_books(by)
    for link, pair in new:
        if link.source_book_id in closed:
            raise PermissionDenied
        if (link.rule_id, link.source_id) not in taken:
            taken.add((link.rule_id, link.source_id))
            links.append(_confirmed(link, [pair], user, reason))
    bulk_create_with_history(links, Link, 500, default_user=user, default_change_reason=reason)
    restamp(book)
    return len(links)


def link_rule(edition: Edition, rule_id: int, source: Shelf, source_id: int, *, by: Actor, seen: str = "") -> None:
    """The rule, as `edition` has it, meets the clause as it stands today. `seen` is the clause's `token_of`."""
    require(by, WRITE, edition.book)
    if not (rule := outline_of(edition).by_id.get(rule_id)):
        raise Refused(say("%(edition)s has no such rule.", edition=edition))
    clause = _clause(source, source_id, None, seen)
    save_links(edition.book, [new_link(edition.book, rule, source.book, clause, Link.Kind.MEETS)], by=by)


@transaction.atomic
def mark_not_applicable(
    book: Book, source: Shelf, source_id: int, reason: str, *, by: Actor, day: date | None = None, seen: str = ""
) -> None:
    user = require(by, WRITE, book)
    reason = checked_note(reason, "reason why it does not apply", needed=True)
    book.locked()
    require_open(by, source.book)
    link, pair = new_link(book, None, source.book, _clause(source, source_id, day, seen), Link.Kind.NOT_APPLICABLE)
    link = Link.objects.filter(book=book, rule=None, source_id=link.source_id).first() or link
    confirm_pairs(link, [pair], user, reason)


@transaction.atomic
def confirm_link(link: Link, reason: str, *, by: Actor, seen: str | None = None) -> None:
    """The rule needs no change. `seen` is the `doubts_token` of what the person was shown."""
    user = _require_both(link, by)
    reason, link = checked_note(reason, "reason why the rule needs no change", needed=True), _locked(link)
    doubts = doubts_of(link, library())
    if not doubts:
        raise Refused(say("This link is not suspect, so there is nothing to confirm."))
    if seen is not None and seen != doubts_token(doubts):
        raise Refused(say(CHANGED_MEANWHILE))
    pairs = [Pair(doubt.rule, doubt.new) for doubt in doubts if doubt.new]
    if not pairs:
        raise Refused(say("Its source is deleted, so the link cannot be confirmed. Remove it, or delete the rule."))
    confirm_pairs(link, pairs, user, reason)


@transaction.atomic
def remove_link(link: Link, reason: str, *, by: Actor) -> None:
    user, link = _require_both(link, by), _locked(link)
    signed(link, user, checked_note(reason, "reason for removing the link", needed=True)).delete()
    restamp(link.book)


def note_amendments(draft: Edition, rule_ids: Collection[int], by: Actor) -> None:
    """A person has reworded these rules, or imported them. It counts once the new wording is published."""
    books = library()
    shelf, user = books[draft.book_id], require(by, WRITE, draft.book)
    closed = closed_books(by)  # nobody vouches for a source that they cannot read
    links = [link for link in links_of(shelf) if link.rule_id in rule_ids and link.source_book_id not in closed]
    versions = own_versions(draft, [link.rule_id for link in links if link.rule_id]) if links else {}
    for link in links:
        version = versions.get(link.rule_id or 0)
        if not version or not (own := Wording.of(version.content)):
            continue
        if own == wording_on(life_of(shelf, link.rule_id), draft.valid_from or date.max):
            continue  # only its number or its place has changed
        source = books[link.source_book_id]
        life, today = source_life(source, link), source.book.today()
        days = [today, *(day for day, _ in life if day > today)]
        if link.kind == Link.Kind.TRANSLATES:
            days = [draft.valid_from or today]
        pairs = [Pair(own, theirs) for day in days if (theirs := wording_on(life, day))]
        if link.kind == Link.Kind.TRANSLATES:  # putting a comma right does not bring a speed up to date
            pairs = [pair for pair in pairs if not figures_differ(*pair)]
        if pairs := [pair for pair in pairs if pair not in link.pairs]:
            confirm_pairs(_locked(link), pairs, user, f"The rule was amended. {version.reason}".strip())


def confirm_pairs(link: Link, pairs: Sequence[Pair], user: User | None, reason: str) -> None:
    """The caller holds the book's lock."""
    save_with_history(_confirmed(link, pairs, user, reason), user, reason)
    restamp(link.book)


def doubts_of(link: Link, books: Library) -> list[Doubt]:
    """What needs a person, from today on, in the published books."""
    own, source = books[link.book_id], books[link.source_book_id]
    lives = life_of(own, link.rule_id), source_life(source, link)
    doubts = [] if own.book.is_retired() else unanswered(link.pairs, *lives, source.book.today())
    return [doubt for doubt in doubts if link.rule_id or doubt.new]  # a clause that is gone applies no more than it did


def doubts_token(doubts: Iterable[Doubt]) -> str:
    return digest_of([[doubt.rule, doubt.new] for doubt in doubts])


def token_of(entry: Entry) -> str:
    return digest_of(Wording.of(entry.content))


def restamp(book: Book) -> None:
    if not Ties.objects.filter(book=book).update(stamp=new_stamp()):
        Ties.objects.create(book=book)


def _confirmed(link: Link, pairs: Sequence[Pair], user: User | None, reason: str) -> Link:
    link.confirmed_by, link.confirmed_at = user, timezone.now()
    facts = {"by": user.get_username() if user else "", "at": link.confirmed_at.isoformat(), "reason": reason}
    added = [{"rule": rule._asdict(), "source": source._asdict(), **facts} for rule, source in dict.fromkeys(pairs)]
    link.confirmations = [*link.confirmations, *added]
    return link


def _require_both(link: Link, by: Actor) -> User | None:
    user = require(by, WRITE, link.book)
    require_open(by, link.source_book)
    return user


def _locked(link: Link) -> Link:
    Book(pk=link.book_id).locked()
    if stored := Link.objects.filter(pk=link.pk).first():
        return stored
    raise Refused(say("That link has been removed meanwhile."))


def _clause(source: Shelf, rule_id: int, day: date | None, seen: str) -> Entry:
    editions = filter(None, (edition_for(source, day), *source.current_and_coming()))
    clause = next(filter(None, (clauses_in(outline_of(edition)).get(rule_id) for edition in editions)), None)
    if clause is None:
        raise Refused(say("%(book)s has no such rule in force or to come.", book=source.book))
    if seen and seen != token_of(clause):
        raise Refused(say(CHANGED_MEANWHILE))
    return clause
