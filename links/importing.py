"""Loads links from a table, all or none."""

from dataclasses import dataclass

from django.db import transaction

from links.books import library, names_of
from links.clauses import clauses_in
from links.linking import WRITE, new_link, save_links
from links.models import Link
from rulebook.access import Actor, require
from rulebook.content import fold
from rulebook.editions import outline_of
from rulebook.files.spreadsheet_text import unguard
from rulebook.files.tables import Row, read_table
from rulebook.languages.figures import grouped
from rulebook.languages.lists import one_of
from rulebook.languages.saying import say
from rulebook.library import Shelf
from rulebook.models import Book, Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused

COLUMNS = {"number": ("rule",), "source_book": ("source",), "source_number": ("clause",)}
FAULTS_NAMED = 20


@dataclass(frozen=True)
class Loaded:
    added: int
    known: int
    warnings: list[str]


@transaction.atomic
def import_links(data: bytes, filename: str, book: Book, *, by: Actor, encoding: str | None = None) -> Loaded:
    """A number is looked for in the edition in force, then in those to come and, for `book`, in its drafts."""
    require(by, WRITE, book)
    table = read_table(data, filename, COLUMNS, tuple(COLUMNS), encoding)
    book.locked()
    books = library(by)
    named = {fold(name): shelf for shelf in books.values() for name in names_of(shelf)}
    named |= {fold(shelf.book.code): shelf for shelf in books.values()}
    own = _outlines([*books[book.pk].current_and_coming(), *book.editions.filter(sequence=None).order_by("-pk")])
    theirs: dict[int, list[Outline]] = {}
    new, faults = [], []
    for row in table.rows:
        try:
            rule, source = _rule(row, "number", book, own)[0], _source(row, named)
            if source.book.pk not in theirs:
                theirs[source.book.pk] = _outlines(source.current_and_coming())
            found, outline = _rule(row, "source_number", source.book, theirs[source.book.pk])
            clause = clauses_in(outline)[found.rule_id]
            new.append(new_link(book, rule, source.book, clause, Link.Kind.MEETS))
        except Refused as refusal:
            faults.append(f"{filename}, {row.place()}: {refusal}")
    if faults:
        more = (
            [say("… and %(count)s more.", count=grouped(len(faults) - FAULTS_NAMED))]
            if len(faults) > FAULTS_NAMED
            else []
        )
        raise Refused("\n".join([*faults[:FAULTS_NAMED], *more, say("Nothing was loaded.")]))
    if not new:
        raise Refused(say("%(filename)s has no rows under its header.", filename=filename))
    added = save_links(book, new, by=by, reason=f"Imported from {filename}.")
    return Loaded(added, len(new) - added, table.warnings(filename))


def _outlines(editions: list[Edition]) -> list[Outline]:
    return [outline_of(edition) for edition in editions]


def _cell(row: Row, column: str) -> str:
    if typed := unguard(row[column]).strip():
        return typed
    raise Refused(say("Its %(column)s is empty.", column=column))


def _source(row: Row, named: dict[str, Shelf]) -> Shelf:
    name = _cell(row, "source_book")
    if not (shelf := named.get(fold(name))):
        raise Refused(say("There is no book “%(name)s”.", name=name[:60]))
    if not shelf.current_and_coming():
        raise Refused(say("%(book)s has no published edition in force or to come.", book=shelf.book))
    return shelf


def _rule(row: Row, column: str, book: Book, outlines: list[Outline]) -> tuple[Entry, Outline]:
    typed = _cell(row, column)
    for outline in outlines:
        if entry := outline.find(typed) or outline.find(typed.rstrip(".")):
            alike = [each for each in outline.numbered(entry.content.number) if not each.content.deleted]
            if len(alike) > 1 and typed != entry.key:
                keys = one_of(each.key for each in alike)
                raise Refused(
                    say(
                        "%(book)s has %(count)s rules numbered %(typed)s. Write %(keys)s instead.",
                        book=book,
                        count=len(alike),
                        typed=typed,
                        keys=keys,
                    )
                )
            return entry, outline
    raise Refused(say("%(book)s has no rule “%(typed)s”.", book=book, typed=typed[:60]))
