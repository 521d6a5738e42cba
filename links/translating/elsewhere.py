"""The warnings on a translation, for the places other than its own pages: briefings, the API and exports."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache
from typing import Any

from links.books import original_id
from links.translating.notices import Notices, notices_of
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.library import Shelf, shelf_of
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.reading import Reading

RULES_NAMED = 40  # a CSV file repeats the notice on every row


def briefing_notices(shelf: Shelf) -> Callable[[int, date], str]:
    """Gives the HTML to stand with a rule that is briefed for a day."""

    @cache
    def of_day(day: date) -> Notices | None:
        edition = shelf.in_force(day) if original_id(shelf) else None
        return notices_of(Reading(shelf, edition, day)) if edition else None

    today = shelf.book.today()
    return lambda rule_id, day: notices.html(rule_id) if (notices := of_day(max(day, today))) else ""


def briefing_key(shelf: Shelf) -> list[object]:
    """All that those depend on. Empty unless the book is a translation."""
    edition = shelf.latest() if original_id(shelf) else None
    notices = notices_of(Reading(shelf, edition, shelf.book.today())) if edition else None
    return notices.key if notices else []


def warnings_json(reading: Reading, rule_id: int) -> list[dict[str, Any]]:
    notices = notices_of(reading)
    return [
        {
            "what": notice.what,
            "coming_on": notice.coming_on,
            "original_number": notice.number or None,
            "original_title": notice.wording and notice.wording.title,
            "original_text": notice.wording and notice.wording.text,
        }
        for notice in (notices.on(rule_id) if notices else ())
    ]


def export_warning(edition: Edition, entries: Iterable[Entry]) -> str:
    """One sentence for the head of a file. The rules themselves stay as they are, so that it imports again."""
    shelf = shelf_of(edition.book)
    day = edition.valid_from if shelf.standing(edition) != "in_force" else None
    notices = notices_of(Reading(shelf, edition, day or shelf.book.today())) if edition.is_published else None
    if notices:
        notices.refuse_if_altered()
    names = [entry.content.name for entry in entries if notices.on(entry.rule_id)] if notices else []
    if not names:
        return ""
    rules = ", ".join(names[:RULES_NAMED])
    if more := len(names[RULES_NAMED:]):
        return say(
            "This translation does not match its original, or soon will not, at %(rules)s and %(more)s more.",
            rules=rules,
            more=grouped(more),
        )
    return say("This translation does not match its original, or soon will not, at %(rules)s.", rules=rules)
