"""What check_book and the review of a draft say of links, translations and references to other books."""

from collections.abc import Iterator
from datetime import date

from links.books import Library, edition_for, entry_of, library, life_in, life_of, links_of, original_id, source_life
from links.citing import citation_findings, named_among
from links.models import Link
from links.suspicion import Doubt, Wording, doubt_on, unanswered
from links.translating.differences import differences
from links.translating.pairing import untranslated
from rulebook.checks.findings import Finding
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Entry


def link_findings(edition: Edition) -> list[Finding]:
    books = library()
    shelf, outline = books[edition.book_id], outline_of(edition)
    today, first = shelf.book.today(), edition.valid_from
    day = first if first and (first > today or shelf.standing(edition) == "past") else today
    findings = list(citation_findings(outline, named_among(s for s in books.values() if s is not shelf), day))
    for link in links_of(shelf):
        if entry := outline.by_id.get(link.rule_id or 0):
            findings += _of_link(link, entry, edition, books, day)
    if original := books.get(original_id(shelf) or 0):
        findings += _unpaired(shelf, edition, original, day)
    return findings


def _of_link(link: Link, entry: Entry, edition: Edition, books: Library, day: date) -> Iterator[Finding]:
    shelf, source = books[link.book_id], books[link.source_book_id]
    doubts = _doubts(link, entry, edition, books, day)
    clause = entry_of(source, link.source_id, day)
    name = f"{source.book} {clause.content.name}" if clause else f"a rule of {source.book}"
    is_translation, subject = link.kind == Link.Kind.TRANSLATES, str(link.source_id)
    verb = "translates" if is_translation else "meets"
    for doubt in doubts:
        if doubt.new is None:
            code, what = "source_deleted", f"which is deleted from {doubt.since}"
        elif doubt.old is None:
            code, what = "source_changed", "but nobody has confirmed that for this wording"
        else:
            code, what = "source_changed", f"which reads differently from {doubt.since}"
        code = "translation_outdated" if is_translation else code
        yield Finding("warning", code, entry, f"It {verb} {name}, {what}.", subject)
    own, theirs = Wording.of(entry.content), clause and Wording.of(clause.content)
    if is_translation and clause and own and theirs and not any(doubt.day == day for doubt in doubts):
        found = differences(own, theirs)
        if set(entry.role_ids) != set(clause.role_ids):
            ours, others = (", ".join(each.content.roles) or "everyone" for each in (entry, clause))
            found.append(f"it is for {ours}, and the original for {others}")
        if found and shelf.standing(edition) != "past":
            yield Finding("warning", "translation_differs", entry, f"Against {name}, {'; '.join(found)}.", subject)


def _doubts(link: Link, entry: Entry, edition: Edition, books: Library, day: date) -> list[Doubt]:
    shelf, theirs = books[link.book_id], source_life(books[link.source_book_id], link)
    standing, own = shelf.standing(edition), life_in(shelf, edition, entry)
    now = doubt_on(link.pairs, own, theirs, day)
    if standing == "past":
        return [now] if now else []
    waiting = unanswered(link.pairs, own if standing == "draft" else life_of(shelf, link.rule_id), theirs, day)
    # A translation is behind until its amendment is in force, because people are reading it.
    return ([now] if now and link.kind == Link.Kind.TRANSLATES else waiting)[:1]


def _unpaired(shelf: Shelf, edition: Edition, original: Shelf, day: date) -> Iterator[Finding]:
    outline, theirs = outline_of(edition), edition_for(original, day)
    paired = {link.rule_id for link in links_of(shelf) if link.kind == Link.Kind.TRANSLATES}
    for entry in outline:
        if entry.rule_id not in paired and not entry.content.deleted:
            yield Finding("warning", "translation_outdated", entry, f"It translates no rule of {original.book}.")
    for rule_id, missing in untranslated(shelf, outline, outline_of(theirs)).items() if theirs else ():
        for clause in missing:
            message = f"{original.book} {clause.content.name}, which follows it, is not translated."
            yield Finding("warning", "translation_outdated", outline.by_id[rule_id], message, str(clause.rule_id))
