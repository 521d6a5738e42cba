"""Making one book the translation of another, rule by rule."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from django.db import transaction

from links.books import edition_for, library, links_of, original_id
from links.linking import CHANGED_MEANWHILE, WRITE, confirm_pairs, new_link, save_links, token_of
from links.models import Link, Ties
from rulebook.access import Actor, require, require_open
from rulebook.content import fold
from rulebook.editing.books import create_book
from rulebook.editing.drafts import checked_note, lock_draft, start_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule, save_rule
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.library import Shelf
from rulebook.models import Book, Edition
from rulebook.models.editions import new_stamp
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.rights.recording import pass_on_readers


@transaction.atomic
def start_translation(original: Book, code: str, title: str, language: str, *, by: Actor) -> Edition:
    """Returns the empty first draft of a new book."""
    settings = {"issuer": original.issuer, "time_zone": original.time_zone, "caution": original.caution}
    user = require(by, WRITE)
    require_open(by, original)
    book = create_book(code, title, language=language, by=by, **settings)
    pass_on_readers(original, book, user)
    _tie(book, original, by)
    return start_draft(book, "1", by=by)


@transaction.atomic
def pair_by_number(edition: Edition, original: Book, *, by: Actor) -> tuple[int, list[Entry]]:
    """Returns how many pairs are new, and the rules left over. A rule that has a pair keeps it, behind or not."""
    _tie(edition.book, original, by)
    books = library()
    shelf, outline = books[edition.book_id], outline_of(edition)
    source = books[original.pk]  # with no date, nothing says that it translates an edition that is still to come
    theirs = outline_of(edition_for(source, edition.valid_from) or original_for(edition, source))
    known = {link.rule_id: link.source_id for link in links_of(shelf) if link.kind == Link.Kind.TRANSLATES}
    taken = set(translated_in(shelf, outline))
    pairs = [(a, b) for a, b in _matched(outline, theirs) if a.rule_id not in known and b.rule_id not in taken]
    new = [new_link(edition.book, own, original, other, Link.Kind.TRANSLATES) for own, other in pairs]
    save_links(edition.book, new, by=by, reason="Paired by number.")
    paired = {*known, *(own.rule_id for own, _ in pairs)}
    return len(pairs), [entry for entry in outline if entry.rule_id not in paired and not entry.content.deleted]


@transaction.atomic
def translate_rule(
    draft: Edition, source_id: int, title: str, text: str, *, by: Actor, seen: str, seen_own: str = "", reason: str = ""
) -> int:
    """Writes the translation of one rule, whose number, kind and roles it takes. Returns the translated rule's id.

    `seen` is the `token_of` the original, and `seen_own` the token of the translation that the person started from.
    """
    user = require(by, WRITE, draft.book)
    lock_draft(draft)
    books = library()
    shelf = books[draft.book_id]
    original = original_of(shelf, books)
    require_open(by, original.book)
    theirs, outline = outline_of(original_for(draft, original)), outline_of(draft)
    clause, done = theirs.by_id.get(source_id), translated_in(shelf, outline)
    if not clause or clause.content.deleted or token_of(clause) != seen:
        raise Refused(say(CHANGED_MEANWHILE))
    if (clause.content.text and not text.strip()) or (clause.content.title and not title.strip()):
        raise Refused(say("Translate all of it: the title or the text is empty."))
    local = clause.content.local and replace(clause.content.local, book=draft.book.code)
    content, reason = replace(clause.content, title=title, text=text, local=local), checked_note(reason, "reason")
    if own := done.get(source_id):
        version = version_in(draft, own.rule_id)
        if not version or version.token != seen_own:
            raise Refused(
                say("Someone else has changed this translation meanwhile. Compare it with yours, and save again.")
            )
        if set(own.role_ids) == set(clause.role_ids):  # it may print their names in its own language
            content = replace(content, roles=own.content.roles)
        rule_id = own.rule_id
        if not save_rule(draft, rule_id, content, by=by, seen=seen_own, reason=reason, reuse_number=True):
            reason = checked_note(reason, "reason why the translation needs no change", needed=True)
    else:
        rule_id = add_rule(draft, content, _place(clause, theirs, done), by=by, reason=reason, reuse_number=True)
    link, pair = new_link(draft.book, outline_of(draft).by_id[rule_id], original.book, clause, Link.Kind.TRANSLATES)
    link = Link.objects.filter(rule_id=rule_id, source_id=source_id).first() or link
    if pair not in link.pairs:
        confirm_pairs(link, [pair], user, reason or "Translated.")
    return rule_id


def original_of(shelf: Shelf, books: dict[int, Shelf]) -> Shelf:
    if original := books.get(original_id(shelf) or 0):
        return original
    raise Refused(say("%(book)s is not a translation.", book=shelf.book))


def original_for(edition: Edition, original: Shelf) -> Edition:
    """What an edition translates: the original on its own first day or, while it has no date, the latest."""
    if found := edition_for(original, edition.valid_from) if edition.valid_from else original.latest():
        return found
    raise Refused(
        say("%(book)s has no published edition for that day, so there is nothing to translate.", book=original.book)
    )


def translated_in(shelf: Shelf, outline: Outline) -> dict[int, Entry]:
    """The live rules of a translation, by the id of the rule that each translates."""
    links = (link for link in links_of(shelf) if link.kind == Link.Kind.TRANSLATES)
    found = ((link.source_id, outline.by_id.get(link.rule_id or 0)) for link in links)
    return {source_id: entry for source_id, entry in found if entry and not entry.content.deleted}


def untranslated(shelf: Shelf, outline: Outline, theirs: Outline) -> dict[int, list[Entry]]:
    """What is missing from the chapters that it has begun, by the id of the translated rule that each would follow."""
    done, missing = translated_in(shelf, outline), defaultdict(list)
    for chapter in theirs.chapters():
        last = next((done[clause.rule_id] for clause in chapter if clause.rule_id in done), None)
        for clause in chapter:
            if clause.rule_id in done:
                last = last if done[clause.rule_id].content.local else done[clause.rule_id]
            elif last and not clause.content.deleted:
                missing[last.rule_id].append(clause)
    return dict(missing)


def _tie(book: Book, original: Book, by: Actor) -> None:
    user = require(by, WRITE, book)
    require_open(by, original)
    book.locked()
    books, ties = library(), Ties.objects.filter(book=book).first() or Ties(book=book)
    if book == original:
        raise Refused(say("%(book)s cannot be a translation of itself.", book=book))
    if not books[original.pk].editions:
        raise Refused(
            say("%(original)s has no published edition. Publish it before it is translated.", original=original)
        )
    if ties.original_id not in (None, original.pk):
        raise Refused(say("%(book)s is a translation of %(original)s already.", book=book, original=ties.original))
    if first := books.get(original_id(books[original.pk]) or 0):
        raise Refused(
            say("%(original)s is itself a translation. Translate %(book)s instead.", original=original, book=first.book)
        )
    if any(original_id(shelf) == book.pk for shelf in books.values()):
        raise Refused(say("%(book)s has translations of its own, so it cannot become one.", book=book))
    if ties.original_id is None:
        ties.original, ties.stamp = original, new_stamp()
        save_with_history(ties, user)


def _matched(outline: Outline, theirs: Outline) -> Iterator[tuple[Entry, Entry]]:
    """Rules with no number, or the same one, go by their order, and only where both books have as many of them."""
    ours, others = _by_number(outline), _by_number(theirs)
    for key, entries in ours.items():
        if len(entries) == len(others.get(key, ())):
            yield from zip(entries, others[key], strict=True)


def _by_number(outline: Outline) -> dict[tuple[str, ...], list[Entry]]:
    found: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    last = ""
    for entry in outline:
        if not entry.content.deleted:
            number = fold(entry.content.number)
            found[(number,) if number else ("after", last, entry.content.kind)].append(entry)
            last = number or last
    return found


def _place(clause: Entry, theirs: Outline, done: dict[int, Entry]) -> Place:
    parent = theirs.parent(clause)
    if parent and parent.rule_id not in done and not parent.content.deleted:
        raise Refused(say("Translate %(parent)s first: this rule stands under it.", parent=parent.content.name))
    siblings = [each for each in theirs.children(parent) if each.rule_id in done]
    if before := [each for each in siblings if each.index < clause.index]:
        return Place("after", done[before[-1].rule_id].rule_id)
    if siblings:
        return Place("before", done[siblings[0].rule_id].rule_id)
    return Place("under", done[parent.rule_id].rule_id if parent and parent.rule_id in done else None)
