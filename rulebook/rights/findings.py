"""A check may tell of another book. Whoever may not read that one learns only that something is amiss."""

from collections.abc import Collection
from dataclasses import replace

from rulebook.access import Actor, closed_books
from rulebook.checks.findings import Finding
from rulebook.languages.saying import say
from rulebook.models import Book
from rulebook.rights.stored import current_rights


def findings_for(by: Actor, findings: list[Finding]) -> list[Finding]:
    return _without(findings, closed_books(by))


def findings_for_all(book: Book, findings: list[Finding]) -> list[Finding]:
    """For words that go on the record of that book."""
    rights, others = current_rights(), {finding.other_book_id or 0 for finding in findings}
    return _without(findings, {pk for pk in others if not rights.is_open_to_readers_of(pk, book.pk)})


def _without(findings: list[Finding], closed: Collection[int]) -> list[Finding]:
    message = say("It does not agree with a book that only some people may read. Ask one of them to look at it.")
    return [replace(each, message=message) if each.other_book_id in closed else each for each in findings]
