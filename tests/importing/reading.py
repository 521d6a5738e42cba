"""Short ways to see what the importer makes of a document."""

from datetime import date
from textwrap import dedent

from rulebook.editions import outline_of
from rulebook.importing.books import import_book, no_progress
from rulebook.importing.sources import read_source
from rulebook.importing.vetting import vet


def as_bytes(source):
    return source if isinstance(source, bytes) else dedent(source).lstrip("\n").encode()


def read(source, filename="book.md"):
    manuscript = read_source(as_bytes(source), filename, date(2026, 1, 1), None, no_progress)
    vet(manuscript, filename)
    return manuscript


def sketch(source, filename="book.md"):
    """One line a rule, indented by its depth: number, kind, [roles], title or text."""
    lines = []
    for rule in read(source, filename).rules:
        c = rule.content
        words = (
            c.number,
            c.kind,
            f"[{', '.join(c.roles)}]" if c.roles else "",
            c.title,
            c.text,
            c.deleted and "(deleted)",
        )
        lines.append("  " * rule.depth + " ".join(filter(None, words)))
    return lines


def numbers(source, filename="book.md"):
    return [rule.content.number for rule in read(source, filename).rules if rule.content.number]


def texts(manuscript):
    return {rule.content.number: rule.content.text for rule in manuscript.rules}


def warnings(manuscript):
    return [(remark.place, remark.message) for remark in manuscript.remarks if remark.grade == "warning"]


def bring(source, filename="book.md", code="NB", **options):
    options = {"publish": True, "by": None} | options
    return import_book(as_bytes(source), filename, code=code, **options)


def contents(edition):
    return [(entry.depth, entry.content, entry.changes) for entry in outline_of(edition)]
