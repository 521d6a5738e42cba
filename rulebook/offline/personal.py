"""What a device keeps beside a book for its owner: the late notices, and the briefings that they owe."""

from typing import Any
from urllib.parse import urlencode

from django.contrib.auth.models import User
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from rulebook.access import Actor
from rulebook.briefings.acknowledging import shown_to
from rulebook.briefings.due import BookBriefing, books_owed_by
from rulebook.briefings.positions import Roll
from rulebook.briefings.presenting import sheet_context
from rulebook.content import IMAGE_ADDRESS, Local
from rulebook.digests import digest_of
from rulebook.late_notices.listing import notice_if_emptied, notices_for
from rulebook.library import Shelf
from rulebook.linking import between_books
from rulebook.models import Book
from rulebook.refusals import Refused
from rulebook.search.lines import as_one_line


def notices_planned(shelf: Shelf, readable: list[Shelf], user: Actor) -> list[dict[str, Any]]:
    """Those in force or to come, also for other roles and areas."""
    books = {shelf.book.pk, between_books().original_id(shelf) or shelf.book.pk}
    notice_if_emptied(other for other in readable if other.book.pk in books)
    own = (other for other in readable if other.notices_for in books)
    return [
        {
            "id": notice.entry.rule_id,
            "url": notice.url,
            "source": f"{notice.book} {content.number}",
            "title": content.title,
            "text": as_one_line(content.text),
            "roles": notice.roles,
            "label": render_to_string("rulebook/local_label.html", {"local": notice.local}),
            "html": render_to_string("rulebook/late_notices/card.html", {"notice": notice, "on_device": True}),
            "isMine": notice.is_mine,
            "images": attachments_of(notice.local, notice.book),
            **times_of(notice.local),
        }
        for notice in notices_for(user, own)
        for content in [notice.entry.content]
        if notice.phase != "over"
    ]


def times_of(local: Local) -> dict[str, float]:
    """In milliseconds, as a browser counts."""
    times = {"startsAt": local.starts_at, "endsAt": local.ends_at}
    return {name: moment.timestamp() * 1000 for name, moment in times.items() if moment}


def attachments_of(local: Local | None, book: Book) -> list[str]:
    return [book.image_url(local.attachment)] if local and local.attachment else []


def briefings_planned(shelves: list[Shelf], user: Actor) -> list[dict[str, Any]]:
    if not isinstance(user, User):
        return []
    return [
        {
            "code": briefing.book.code,
            "url": briefing.url,
            "title": briefing.book.title,
            "caution": briefing.book.caution,
            "sheets": [
                {"digest": digest, "url": f"{reverse('offline_sheet', args=[briefing.book.code, digest])}?{whose}"}
                for digest in (sheet.digest for sheet in briefing.position.sheets())
            ],
        }
        for briefing in books_owed_by(user, shelves)
        # A stored sheet is signed for one person, and is not to be used again once they have acknowledged it.
        for whose in [urlencode({"person": user.pk, "read": len(briefing.position.read)} | _warnings(briefing))]
    ]


def _warnings(briefing: BookBriefing) -> dict[str, str]:
    """A translation's sheet is fetched again when its original changes."""
    key = between_books().briefing_key(briefing.position.syllabus.shelf)
    return {"in": str(get_language())} | ({"original": digest_of(key)[:24]} if key else {})


def sheet_for_device(shelf: Shelf, user: User, digest: str) -> dict[str, Any]:
    roll = Roll.of(user, [shelf])
    sheet = next((one for one in roll.position(user.pk, shelf.book.pk).sheets() if one.digest == digest), None)
    if not sheet:
        raise Refused(_("The briefing changed while it was being stored. Synchronise again."))
    html = render_to_string(
        "rulebook/briefings/sheet.html", sheet_context(shelf, shown_to(roll.people[user.pk], sheet))
    )
    wordings = sheet.wordings.values()
    images = {shelf.book.image_url(found) for wording in wordings for found in IMAGE_ADDRESS.findall(wording.data)}
    images.update(url for wording in wordings for url in attachments_of(wording.content.local, shelf.book))
    return {"html": html, "images": sorted(images)}
