"""A sheet of a briefing, made ready for the templates. The reader's page and the auditor's are made alike."""

from collections.abc import Callable
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any
from urllib.parse import quote

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rulebook.briefings.owing import Line
from rulebook.briefings.showings import Heading, Item, Sheet, Shown, news_among
from rulebook.briefings.wordings import Step, Wording
from rulebook.comparison import content_details
from rulebook.content import Local
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.linking import between_books
from rulebook.outline import Entry
from rulebook.presenting import Margin, role_tags, show_redline, shown_details
from rulebook.text.render import render_text

ImageUrl = Callable[[str], str]


@dataclass
class ShownLine(Margin):
    item: Item
    edition: Heading | None
    image_url: ImageUrl
    is_news: bool  # and not merely a rule that this person had not read before
    notice: str = ""  # HTML, for a translation that does not say what its original says
    old_html = None  # "rulebook/redline.html" asks

    @property
    def line(self) -> Line:
        return self.item.line

    @property
    def old(self) -> Wording | None:
        return self.line.old if self.line.old and not self.line.old.content.deleted else None

    @property
    def new(self) -> Wording | None:
        return self.line.new if self.line.new and not self.line.new.content.deleted else None

    @property
    def wording(self) -> Wording:
        wording = self.new or self.old or self.line.new
        assert wording
        return wording

    @property
    def name(self) -> str:
        if self.line.is_retraction:
            return _("Withdrawn")
        if not self.new:
            return _("Deleted")
        if self.wording.is_order:
            return _("New order of steps") if self.old else _("Order of steps")
        if self.old and (was := self.old.content.local) and (now := self.new.content.local) and _is_ended(was, now):
            return _("Ended early")
        return _("Changed") if self.old else _("New") if self.item.is_coming or self.content.local else ""

    @property
    def html(self) -> SafeString:
        old, new = (side.content.text if side else "" for side in (self.old, self.new))
        return show_redline(old if self.old else new, new, self.image_url)

    @property
    def details(self) -> list[tuple[object, str, str]]:
        old, new = self.old, self.new
        if not (old and new) or new.is_order:
            return []
        details = content_details(old.content, new.content)
        rows = shown_details(detail for detail in details if detail.what != "local")
        if old.content.local != new.content.local:
            rows.append((_("Where and when"), _where_and_when(old.content.local), _where_and_when(new.content.local)))
        if old.parent_id != new.parent_id:
            rows.append((_("Stands under"), old.heading, new.heading))
        return rows

    @property
    def steps(self) -> list[tuple[str, Step]]:
        """The new order, with a step struck where it was and underlined where it is now."""
        old, new = (side.steps if side else () for side in (self.old or self.new, self.new))
        matcher = SequenceMatcher(None, [s.rule_id for s in old], [s.rule_id for s in new], autojunk=False)
        marked: list[tuple[str, Step]] = []
        for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
            marked += [("del", step) for step in old[old_from:old_to] if tag != "equal"]
            marked += [("" if tag == "equal" else "ins", step) for step in new[new_from:new_to]]
        return marked

    @property
    def note(self) -> SafeString:
        return mark_safe(render_text(self.new.note, image_url=self.image_url) if self.new and self.new.note else "")


def show_sheet(sheet: Sheet, image_url: ImageUrl, shelf: Shelf | None = None) -> list[ShownLine]:
    """With `shelf`, each number leads to its rule as published there."""
    headings, shown = {heading.id: heading for heading in sheet.headings}, []
    news = news_among(sheet.items)
    periods = [(edition.valid_from, outline_of(edition)) for edition in shelf.current_and_coming()] if shelf else []
    for item in sheet.items:
        line = item.line
        wording = line.new if line.new and not (line.new.content.deleted and line.old) else line.old
        assert wording
        entry, url = Entry(abs(line.subject), wording.content, role_ids=wording.role_ids), ""
        outline = next((outline for day, outline in reversed(periods) if day and day <= line.day), None)
        if shelf and outline and (rule := outline.by_id.get(entry.rule_id)):
            query = f"?on={line.day}" if item.is_coming else ""
            url = f"{shelf.book.get_absolute_url()}rules/{quote(rule.address)}{query}"
        tags = [] if wording.is_order else role_tags(entry)
        shown.append(
            ShownLine(entry, url, tags, item, headings.get(item.edition_id or 0), image_url, line.subject in news)
        )
    return sorted(shown, key=lambda one: not one.is_news)


def sheet_context(shelf: Shelf, shown: Shown) -> dict[str, Any]:
    """For "rulebook/briefings/sheet.html"."""
    by_id = {edition.pk: edition for edition in shelf.editions}
    changes, notice_on = show_sheet(shown.sheet, shelf.book.image_url, shelf), between_books().briefing_notices(shelf)
    for change in changes:
        change.notice = "" if change.wording.is_order else notice_on(change.entry.rule_id, change.line.day)
    return {
        "shelf": shelf,
        "shown": shown,
        "editions": [(heading, shelf.standing(by_id[heading.id])) for heading in shown.sheet.headings],
        "changes": changes,
    }


def _is_ended(was: Local, now: Local) -> bool:
    return bool(was.ends_at and now.ends_at and now.ends_at < was.ends_at)


def _where_and_when(local: Local | None) -> str:
    if not local:
        return ""
    first, last = local.period
    parts = (f"{local.book} {local.number}".strip(), ", ".join(local.areas), f"{first} – {last or '…'}")
    return "; ".join(filter(None, parts))
