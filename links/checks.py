"""What check_book and the review of a draft say of links, translations and references to other books."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from links.books import Library, edition_for, entry_of, library, life_in, life_of, links_of, original_id, source_life
from links.citing import citation_findings, named_among
from links.models import Link
from links.suspicion import Doubt, Wording, doubt_on, unanswered
from links.translating.differences import differences
from links.translating.pairing import untranslated
from rulebook.checks.findings import Finding
from rulebook.editions import outline_of
from rulebook.languages.saying import later, say
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Entry

MEETS = {
    "deleted": later("It meets %(source)s, which is deleted from %(day)s."),
    "unconfirmed": later("It meets %(source)s, but nobody has confirmed that for this wording."),
    "changed": later("It meets %(source)s, which reads differently from %(day)s."),
}
TRANSLATES = {
    "deleted": later("It translates %(source)s, which is deleted from %(day)s."),
    "unconfirmed": later("It translates %(source)s, but nobody has confirmed that for this wording."),
    "changed": later("It translates %(source)s, which reads differently from %(day)s."),
}


def link_findings(edition: Edition) -> list[Finding]:
    books = library()
    shelf, outline = books[edition.book_id], outline_of(edition)
    today, first = shelf.book.today(), edition.valid_from
    day = first if first and (first > today or shelf.standing(edition) == "past") else today
    findings = list(citation_findings(outline, named_among(s for s in books.values() if s is not shelf), day))
    for link in links_of(shelf):
        if entry := outline.by_id.get(link.rule_id or 0):
            findings += _telling_of(link.source_book_id, _of_link(link, entry, edition, books, day))
    if original := books.get(original_id(shelf) or 0):
        findings += _telling_of(original.book.pk, _unpaired(shelf, edition, original, day))
    return findings


def _telling_of(book_id: int, findings: Iterator[Finding]) -> Iterator[Finding]:
    return (replace(finding, other_book_id=book_id) for finding in findings)


def _of_link(link: Link, entry: Entry, edition: Edition, books: Library, day: date) -> Iterator[Finding]:
    shelf, source = books[link.book_id], books[link.source_book_id]
    doubts = _doubts(link, entry, edition, books, day)
    clause = entry_of(source, link.source_id, day)
    name = f"{source.book} {clause.content.name}" if clause else say("a rule of %(book)s", book=source.book)
    is_translation, subject = link.kind == Link.Kind.TRANSLATES, str(link.source_id)
    for doubt in doubts:
        how = "deleted" if doubt.new is None else "unconfirmed" if doubt.old is None else "changed"
        code = "translation_outdated" if is_translation else "source_deleted" if how == "deleted" else "source_changed"
        sentence = (TRANSLATES if is_translation else MEETS)[how]
        yield Finding("warning", code, entry, say(sentence, source=name, day=doubt.since), subject)
    own, theirs = Wording.of(entry.content), clause and Wording.of(clause.content)
    if is_translation and clause and own and theirs and not any(doubt.day == day for doubt in doubts):
        found = differences(own, theirs)
        if set(entry.role_ids) != set(clause.role_ids):
            ours, others = (", ".join(each.content.roles) or say("everyone") for each in (entry, clause))
            found.append(say("it is for %(roles)s, and the original for %(others)s", roles=ours, others=others))
        if found and shelf.standing(edition) != "past":
            both = say("%(first)s; %(second)s", first=found[0], second=found[1]) if found[1:] else found[0]
            # Translators: the differences are clauses such as "it has 40 where the original has 30".
            message = say("Against %(source)s, %(differences)s.", source=name, differences=both)
            yield Finding("warning", "translation_differs", entry, message, subject)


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
            yield Finding(
                "warning", "translation_outdated", entry, say("It translates no rule of %(book)s.", book=original.book)
            )
    for rule_id, missing in untranslated(shelf, outline, outline_of(theirs)).items() if theirs else ():
        for clause in missing:
            message = say(
                "%(book)s %(rule)s, which follows it, is not translated.", book=original.book, rule=clause.content.name
            )
            yield Finding("warning", "translation_outdated", outline.by_id[rule_id], message, str(clause.rule_id))
