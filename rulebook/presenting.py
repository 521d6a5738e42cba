"""Rules and changes, made ready for the templates that show them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from rulebook.comparison import Change, Detail
from rulebook.content import EVERYONE, TITLED_KINDS, Content, fold
from rulebook.editions import changes_in, outline_of
from rulebook.glossary import term_linker
from rulebook.languages.offered import active_language
from rulebook.languages.retelling import for_reader
from rulebook.library import Shelf, shelf_of
from rulebook.linking import between_books
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.reading import Reading, Supplement
from rulebook.redline.html import redline_html
from rulebook.roles import role_spellings
from rulebook.text.links import Linker
from rulebook.text.references import reference_linker
from rulebook.text.render import render_text

KIND_NAMES = {
    "heading": _("Heading"),
    "definition": _("Definition"),
    "responsibility": _("Responsibility"),
    "procedure": _("Procedure"),
    "precondition": _("Precondition"),
    "purpose": _("Purpose"),
    "step": _("Step"),
    "clause": _("Clause"),
    "note": _("Note"),
}
KINDS_NAMED_IN_MARGIN = ("definition", "procedure", "precondition", "purpose", "note")
SYMBOL_NAMES = {"procedure": _("Operator’s procedure"), "system": _("System restriction")}
CHANGE_NAMES = {
    "added": _("New"),
    "changed": _("Changed"),
    "deleted": _("Deleted"),
    "moved": _("Moved"),
    "renumbered": _("Renumbered"),
}
DETAIL_NAMES = {
    "number": _("Number"),
    "title": _("Title"),
    "roles": _("Roles"),
    "kind": _("Kind"),
    "symbol": _("Symbol"),
    "local": _("Local instruction"),
    "place": _("Place"),
}


def shown_details(details: Iterable[Detail]) -> list[tuple[object, str, str]]:
    """The name, the old and the new of each, in the reader's language."""
    return [(DETAIL_NAMES[d.what], _shown_value(d.what, d.old), _shown_value(d.what, d.new)) for d in details]


def _shown_value(what: str, stored: str) -> str:
    if what == "place":
        return for_reader(stored)
    if what in ("kind", "symbol") and not active_language().startswith(
        "en"
    ):  # to the English, what is stored is a word
        return str((KIND_NAMES if what == "kind" else SYMBOL_NAMES).get(stored, stored))
    return stored


@dataclass
class Margin:
    """What stands to the left of a rule."""

    entry: Entry
    url: str
    roles: list[tuple[str, str]]  # name and hue

    @property
    def content(self) -> Content:
        return self.entry.content

    @property
    def kind_name(self) -> object:
        return KIND_NAMES[self.content.kind] if self.content.kind in KINDS_NAMED_IN_MARGIN else ""

    @property
    def symbol_name(self) -> object:
        return SYMBOL_NAMES.get(self.content.symbol, "")


@dataclass
class ShownChange(Margin):
    change: Change
    day: date | None
    html: SafeString
    old_html: SafeString | None  # set for side by side, where `html` is the new side
    notes: list[tuple[date, SafeString]]
    heading: str  # what the rule stands under
    is_corrected: bool  # a later edition of the same date changed the rule again

    @property
    def name(self) -> object:
        return CHANGE_NAMES[self.change.type]

    @property
    def is_only_noted(self) -> bool:
        return self.change.old is self.change.new

    @property
    def details(self) -> list[tuple[object, str, str]]:
        return shown_details(self.change.details)


@dataclass
class ShownRule(Margin):
    html: SafeString
    level: int  # of its heading element
    boxes: list[ShownChange]
    supplements: list["ShownRule"] = field(default_factory=list)
    book_code: str = ""
    language: str = ""
    caution: str = ""  # of a local instruction's own book
    is_for_other_language: bool = False  # a local instruction that was written for the book in another language
    notice: str = ""  # HTML, for a translation that is behind its original
    elsewhere: list[tuple[Content, str]] = field(
        default_factory=list
    )  # other areas' instructions, with their addresses

    @property
    def is_titled(self) -> bool:
        return self.content.kind in TITLED_KINDS

    @property
    def is_plain(self) -> bool:
        """Nothing stands with it but its own words and their changes."""
        return not (self.supplements or self.elsewhere or self.notice or self.content.local)


def form_mentions() -> Any:
    return import_string(settings.LINESIDE_MENTIONS)()


def text_html(reading: Reading, entry: Entry, form_linker: Linker | None = None) -> SafeString:
    """A rule's text, with its references, forms and defined terms as links."""
    linkers = [
        *between_books().linkers_for(reading),
        reference_linker(reading.outline, reading.url, entry),
        form_linker or form_mentions().linker,
        term_linker(reading.outline, entry, reading.url),
    ]
    return mark_safe(render_text(entry.content.text, linkers=linkers, image_url=reading.image_url))


def show_rules(reading: Reading, entries: Iterable[Entry], top_level: int = 2) -> list[ShownRule]:
    """Each with its "Change per" boxes and the local instructions that apply beside it."""
    entries, form_linker = list(entries), form_mentions().linker
    boxes, kept = _boxes(reading.shelf, reading.edition), _kept_for(reading, form_linker)
    levels: dict[int | None, int] = {}
    shown = []
    for entry in entries:
        level = levels.get(entry.parent_id, top_level)
        levels[entry.rule_id] = min(level + bool(entry.content.title), 6)
        rule = _show_rule(reading, entry, form_linker, level, boxes, kept)
        rule.supplements = [_show_local(reading, s, form_linker) for s in reading.supplements.get(entry.rule_id, [])]
        others = reading.elsewhere.get(entry.rule_id, [])
        rule.elsewhere = [(s.entry.content, _own_reading(reading, s).url(s.entry)) for s in others]
        shown.append(rule)
    return shown


def show_changes(reading: Reading, changes: Iterable[Change], *, side_by_side: bool = False) -> list[ShownChange]:
    """`reading` is of the newer edition."""
    return [_show_change(reading, change, reading.edition.valid_from, side_by_side) for change in changes]


def show_redline(old: str, new: str, image_url: Callable[[str], str], side: Any = None) -> SafeString:
    return mark_safe(redline_html(old, new, image_url=image_url, side=side))


def role_tags(entry: Entry) -> list[tuple[str, str]]:
    names = entry.content.roles
    if len(names) == len(entry.role_ids):
        return [(name, str(role_id % 12)) for name, role_id in zip(names, entry.role_ids, strict=True)]
    known = role_spellings() if any(fold(name) not in EVERYONE for name in names) else {}  # "All" and a role
    return [(name, str(known[fold(name)][0].pk % 12) if fold(name) in known else "all") for name in names]


@dataclass
class _Kept:
    texts: dict[Entry, SafeString] = field(default_factory=dict)
    redlines: dict[Change, SafeString] = field(default_factory=dict)


def _show_rule(
    reading: Reading,
    entry: Entry,
    form_linker: Linker,
    level: int,
    boxes: list[tuple[date | None, dict[int, Change]]],
    kept: _Kept,
) -> ShownRule:
    book, own = reading.book, []
    for day, changes in boxes:
        if change := changes.get(entry.rule_id):
            own.append(_show_change(reading, change, day, html=kept.redlines.get(change)))
            kept.redlines[change] = own[-1].html
    if (html := kept.texts.get(entry)) is None:
        html = kept.texts[entry] = text_html(reading, entry, form_linker)
    rule = ShownRule(entry, reading.url(entry), role_tags(entry), html, level, own, [], book.code, book.language)
    rule.notice = between_books().notice_on(reading, entry.rule_id)
    return rule


def _kept_for(reading: Reading, form_linker: Linker) -> _Kept:
    """Every role reads a rule's text alike. Links into other books differ by reader and day, and so are not kept."""
    if not reading.edition.is_published or between_books().linkers_for(reading):
        return _Kept()
    return _kept(reading.outline, reading.book_url, reading.query, form_linker, active_language())


@lru_cache(maxsize=8)
def _kept(outline: Outline, *key: object) -> _Kept:
    return _Kept()


def _show_local(reading: Reading, supplement: Supplement, form_linker: Linker) -> ShownRule:
    own = _own_reading(reading, supplement)
    rule = _show_rule(
        own, supplement.entry, form_linker, 6, _boxes(own.shelf, own.edition), _kept_for(own, form_linker)
    )
    rule.caution = "" if own is reading else own.book.caution
    local = supplement.entry.content.local
    is_here = supplement.entry.supplements_id in reading.outline.by_id
    rule.is_for_other_language = bool(local and not is_here and fold(local.book) != fold(reading.book.code))
    return rule


def _own_reading(reading: Reading, supplement: Supplement) -> Reading:
    if supplement.edition == reading.edition:
        return reading
    pin = {"on": reading.day.isoformat()} if reading.pin else {}
    return Reading(shelf_of(supplement.edition.book), supplement.edition, reading.day, pin=pin)


def _show_change(
    reading: Reading, change: Change, day: date | None, side_by_side: bool = False, html: SafeString | None = None
) -> ShownChange:
    entry, image_url = change.entry, reading.image_url
    old, new = change.old_text, change.new_text
    parent, now = reading.outline.by_id.get(entry.parent_id or 0), reading.outline.by_id.get(entry.rule_id)
    return ShownChange(
        entry,
        reading.url(entry) if now else "",
        role_tags(entry),
        change,
        day,
        html=html or show_redline(old, new, image_url, "new" if side_by_side else None),
        old_html=show_redline(old, new, image_url, "old") if side_by_side else None,
        notes=[(note.date, mark_safe(render_text(note.note, image_url=image_url))) for note in change.notes],
        heading=parent.content.title if parent else "",
        is_corrected=now is not None and now.version_id != entry.version_id,
    )


def _boxes(shelf: Shelf, edition: Edition) -> list[tuple[date | None, dict[int, Change]]]:
    """An urgent correction on the day of an edition does not hide that edition's own boxes."""
    if shelf.notices_for:
        return []
    return [(edition.valid_from, _changes_by_rule(outline_of(each), each)) for each in shelf.same_day(edition)]


@lru_cache(maxsize=12)
def _changes_by_rule(outline: Outline, edition: Edition) -> dict[int, Change]:
    """`outline` is the cache's key: there is a new one whenever the edition changes."""
    return {change.entry.rule_id: change for change in changes_in(edition)}
