"""The published late notices, made ready for the templates."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe

from rulebook.access import Actor
from rulebook.content import Content, Local
from rulebook.editions import outline_of
from rulebook.integrity.alarms import examine
from rulebook.integrity.index import BOOK
from rulebook.integrity.noticing import noticed
from rulebook.library import Shelf
from rulebook.models import Book
from rulebook.outline import Entry
from rulebook.presenting import role_tags
from rulebook.reading import local_instructions
from rulebook.roles import own_areas, own_role_ids
from rulebook.text.render import render_text

Phase = Literal["waiting", "coming", "in_force", "over"]


@dataclass(frozen=True)
class ShownNotice:
    book: Book  # that holds it
    entry: Entry
    phase: Phase
    is_mine: bool = True  # for this person's roles and areas
    supplemented: Content | None = None  # its rule as that stands today, which may have another number by now

    @property
    def local(self) -> Local:
        assert self.entry.content.local
        return self.entry.content.local

    @property
    def html(self) -> SafeString:
        return mark_safe(render_text(self.entry.content.text))

    @property
    def roles(self) -> list[tuple[str, str]]:
        return role_tags(self.entry)

    @property
    def url(self) -> str:
        return f"{self.book.get_absolute_url()}rules/{self.entry.address}"


def notices_for(user: Actor, readable: Iterable[Shelf]) -> list[ShownNotice]:
    """All that were ever published, the latest first."""
    by_id = {shelf.book.pk: shelf for shelf in readable}
    notice_if_emptied(by_id.values())
    editions = [(e, by_id.get(s.notices_for)) for s in by_id.values() if s.notices_for and (e := s.latest())]
    if not editions:
        return []
    role_ids, areas, now = own_role_ids(user), own_areas(user), timezone.now()
    notices = []
    for edition, main in editions:
        current = main.in_force() if main else None
        for entry in local_instructions(outline_of(edition)):
            local = entry.content.local
            assert local
            rule = outline_of(current).by_id.get(entry.supplements_id) if current and entry.supplements_id else None
            phase, is_mine = _phase(local, edition.book, now), local.applies_in(areas) and entry.is_for(role_ids)
            notices.append(ShownNotice(edition.book, entry, phase, is_mine, rule.content if rule else None))
    return sorted(notices, key=lambda notice: -notice.entry.rule_id)


def notice_if_emptied(shelves: Iterable[Shelf]) -> None:
    """A book whose late notices have all gone from the database leaves no edition to put a warning on."""
    for pk in filter(None, (vars(shelf.book).get("emptied_notices") for shelf in shelves)):
        if examine(f"{BOOK}:{pk}"):
            noticed().editions[-pk] = Book.objects.get(pk=pk).code  # under an id that no edition has


def _phase(local: Local, book: Book, now: datetime) -> Phase:
    if local.has_lapsed(book.today(), now) or book.is_retired():
        return "over"
    return "in_force" if local.applies_on(book.today(), now) else "coming"
