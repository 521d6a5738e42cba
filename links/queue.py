"""The links that need a person, and what to show of each."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.safestring import SafeString

from links.books import Library, entry_of, library, links_of
from links.linking import doubts_of, doubts_token
from links.models import Link
from links.suspicion import Doubt, Wording
from rulebook.access import Actor, open_shelves, require
from rulebook.library import Shelf
from rulebook.models import Book, RuleVersion
from rulebook.outline import Entry
from rulebook.presenting import show_redline


@dataclass(frozen=True)
class Redline:
    """Of a source, from the wording that was confirmed to one that is not."""

    old: Wording | None
    new: Wording | None
    book: Book

    @property
    def html(self) -> SafeString:
        old, new = self.old or self.new or Wording(), self.new or Wording()
        return show_redline(old.text, new.text, self.book.image_url)

    @property
    def details(self) -> list[tuple[str, str]]:
        if not (self.old and self.new):
            return []
        sides = [(side.title, ", ".join(side.roles), side.terms) for side in (self.old, self.new)]
        return [(old, new) for old, new in zip(*sides, strict=True) if old != new]


@dataclass
class Item:
    link: Link
    shelf: Shelf
    source: Shelf
    doubts: list[Doubt]

    @cached_property
    def rule(self) -> Entry | None:
        return entry_of(self.shelf, self.link.rule_id)

    @cached_property
    def clause(self) -> Entry | None:
        return entry_of(self.source, self.link.source_id)

    @property
    def changes(self) -> list[tuple[Doubt, Redline]]:
        distinct = {doubt.new: doubt for doubt in reversed(self.doubts)}
        return [(doubt, Redline(doubt.old, doubt.new, self.source.book)) for doubt in reversed(distinct.values())]

    @property
    def token(self) -> str:
        return doubts_token(self.doubts)

    @property
    def may_be_confirmed(self) -> bool:
        return any(doubt.new for doubt in self.doubts)

    @property
    def is_amended_in_a_draft(self) -> bool:
        return all(any(pair.source == doubt.new for pair in self.link.pairs) for doubt in self.doubts)


def waiting_links(by: Actor, books: Library | None = None) -> list[Item]:
    """The most pressing first. Only of books whose drafts they see, and whose source they may read."""
    require(by, "rulebook.see_drafts")
    books = library(by) if books is None else books
    items = [
        Item(link, shelf, books[link.source_book_id], doubts)
        for shelf in open_shelves(by, books.values(), "rulebook.see_drafts")
        for link in links_of(shelf)
        if link.source_book_id in books and (doubts := doubts_of(link, books))
    ]
    if any(item.doubts[0].old is None for item in items):  # made in a draft, for which it is waiting
        drafted = set(RuleVersion.objects.filter(edition__sequence=None).values_list("rule_id", flat=True))
        items = [item for item in items if item.doubts[0].old or item.link.rule_id not in drafted]
    return sorted(items, key=lambda item: (item.doubts[0].since, item.link.pk))
