"""Gives the demo a regulation, with one link that a coming change has made suspect, and a chapter in Italian."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from links.citing import name_book
from links.importing import import_links
from links.linking import mark_not_applicable
from links.translating.pairing import pair_by_number
from rulebook.editing.drafts import start_draft
from rulebook.editing.versions import Edit, write_versions
from rulebook.editions import outline_of
from rulebook.importing.books import import_book
from rulebook.library import shelf_of
from rulebook.models import Book, Edition
from rulebook.publishing import publish_without_review

REGULATION, YARD, ITALIAN = "DEMO-REG", "DEMO-YARD", "DEMO-IT"
MET_BY = {"2.1": "OR.DEF.51", "2.2": "OR.DEF.41", "2.3": "OR.DEF.22", "3.2": "OR.DEF.32"}
NOT_APPLICABLE = {
    "1.1": "It only states the scope.",
    "3.1": "Neither line has a rack section.",
}


def load_links(book: Book, folder: Path) -> None:
    """A book that already has one of the codes is somebody's own, and is left alone."""
    if not any(Book.objects.filter(code__iexact=code).exists() for code in (REGULATION, YARD)):
        regulation = _published(book, folder / "regulation.md", REGULATION, "Regional railways regulation", "en")
        yard = _published(book, folder / "yard.md", YARD, "Wendmouth yard instructions", "en")
        _regulate(book, yard.book, regulation)
    if not Book.objects.filter(code__iexact=ITALIAN).exists():
        title = "Wendmouth and High Fell Railway: norme di esercizio (primo capitolo)"
        pair_by_number(_published(book, folder / "italian.md", ITALIAN, title, "it"), book, by=None)


def _published(demo: Book, file: Path, code: str, title: str, language: str) -> Edition:
    settings = {"title": title, "language": language, "is_public": True, "caution": demo.caution}
    options = {"valid_from": demo.today() - timedelta(45), "publish": True, "settings": settings}
    return import_book(file.read_bytes(), file.name, code=code, by=None, **options).edition  # type: ignore[arg-type]


def _regulate(book: Book, yard: Book, first: Edition) -> None:
    clauses, regulation = {entry.address: entry for entry in outline_of(first)}, first.book
    name_book(regulation, ["Regional railways regulation"], by=None)
    for each, met_by in ((book, MET_BY), (yard, {"3.2": "1.2", "3.3": "1.1"})):
        rows = "".join(f"{rule},{REGULATION},{clause}\n" for clause, rule in met_by.items())
        import_links(f"number,source_book,source_number\n{rows}".encode(), "links.csv", each, by=None)
    for number, reason in NOT_APPLICABLE.items():
        mark_not_applicable(book, shelf_of(regulation), clauses[number].rule_id, reason, by=None)
    summary = "Movements in a yard are slowed to walking pace."
    coming = start_draft(regulation, "2", book.today() + timedelta(90), summary, by=None, is_imported=True)
    speed = clauses["3.3"]
    content = replace(speed.content, text=speed.content.text.replace("10 km/h", "5 km/h"))
    write_versions(coming, [Edit(speed.rule_id, content, speed.parent_id, speed.position)], by=None)
    publish_without_review(coming)
