"""Approving a late notice, and ending one early.

An approved notice is a local instruction in a book of its own beside the main one, and each of these steps is an
edition of that book. So it is shown, searched, kept on devices, briefed and sealed as any local instruction is.
"""

import hashlib
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from fractional_indexing import generate_key_between

from rulebook.access import Actor, require, require_account
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.drafts import checked_note
from rulebook.editing.versions import Edit, new_rules, published_versions, write_versions
from rulebook.history import save_with_history
from rulebook.languages.offered import in_language_of
from rulebook.late_notices.proposing import digest_notice, refuse_if_over, rules_at_start, still_waiting
from rulebook.library import shelf_of
from rulebook.models import Book, Edition, EditionEvent
from rulebook.models.late_notices import NoticeBook, ProposedNotice
from rulebook.publishing import digest_edition, publish_at_once
from rulebook.refusals import Refused
from rulebook.review import SELF_APPROVED
from rulebook.roles import find_role

Action = EditionEvent.Action


@transaction.atomic
def approve_notice(notice: ProposedNotice, *, by: Actor, seen_digest: str) -> Edition:
    """Publishes it too."""
    require(by, "rulebook.approve_edition", notice.book)
    user, notice = require_account(by), still_waiting(notice)
    is_own = notice.writers.filter(pk=user.pk).exists()
    if is_own and notice.book.needs_second_person:
        raise Refused(_("Someone who did not write this notice must approve it."))
    if digest_notice(notice) != seen_digest:
        raise Refused(_("The notice changed while you were reading it. Read it again."))
    if notice.objection:
        raise Refused(_("The notice was sent back, and its author has not answered yet."))
    if notice.book.is_retired():
        raise Refused(_("%(book)s is retired.") % {"book": notice.book})
    refuse_if_over(notice)
    for name in notice.roles:  # a name that was dropped meanwhile would make a new role, which nobody has
        find_role(name)
    book = _notice_book(notice.book)
    content = replace(content_of(notice), number=f"LN-{book.rules.count() + 1}")
    if notice.pdf and content.local:
        attached = {"content_type": "application/pdf", "data": notice.pdf}
        book.images.get_or_create(digest=content.local.attachment, defaults=attached)
    last = book.rules.order_by("pk").values_list("versions__position", flat=True).last()
    [notice.rule] = new_rules(book, [content])
    edition = _edition_with(book, content.number, Edit(notice.rule.pk, content, None, generate_key_between(last, None)))
    edition.versions.update(supplements_id=notice.supplements_id)  # the very rule, whatever has its number later
    edition.writers.set(writers := list(notice.writers.all()))
    written = f"Written by {', '.join(map(str, writers))}." if writers else ""
    edition.events.create(action=Action.SUBMITTED, by=notice.sent_by, at=notice.sent_at, note=written)
    edition.approved_by, edition.approved_at = user, timezone.now()
    note = SELF_APPROVED if is_own else ""
    edition.events.create(action=Action.APPROVED, by=user, note=note, digest=digest_edition(edition))
    notice.pdf = b""
    notice.save()
    publish_at_once(edition, user, "")
    return edition


@transaction.atomic
def end_notice(notice: ProposedNotice, reason: str = "", *, by: Actor) -> Edition:
    """From now on. It needs no second person, and the record names who did it."""
    user = require(by, "rulebook.publish_edition", notice.book)
    if not notice.rule_id:
        raise Refused(_("The notice has not been approved, so there is nothing to end."))
    book = _notice_book(notice.book.locked())
    version, now = published_versions([notice.rule_id])[notice.rule_id], timezone.now()
    local = version.content.local
    assert local
    assert local.starts_at
    if local.has_lapsed(book.today(), now):
        raise Refused(_("The notice has ended already."))
    content = replace(version.content, local=_timed(local, local.starts_at, max(now, local.starts_at), book))
    with in_language_of(book.language):
        # Translators: the label of the edition that ends a late notice early. Keep it short.
        label = _("%(number)s ended") % {"number": content.number}
    edition = _edition_with(book, label, Edit(version.rule_id, content, None, version.position))
    publish_at_once(edition, user, f"Ended early. {checked_note(reason, 'reason')}".strip())
    return edition


def content_of(notice: ProposedNotice) -> Content:
    """What a notice that still waits is to say."""
    target = rules_at_start(notice).by_id.get(notice.supplements_id or 0)
    where = (notice.book.code, target.content.name) if target else ("", "")
    attachment = hashlib.sha256(notice.pdf).hexdigest() if notice.pdf else ""
    local = Local(*where, tuple(notice.areas), notice.starts_at.date(), attachment=attachment)
    local = _timed(local, notice.starts_at, notice.ends_at, notice.book)
    return Content("", "clause", notice.title, notice.text, tuple(notice.roles), local=local)


def _timed(local: Local, starts_at: datetime, ends_at: datetime, book: Book) -> Local:
    zone = ZoneInfo(book.time_zone)
    first, last = (datetime.fromisoformat(moment.astimezone(zone).isoformat()) for moment in (starts_at, ends_at))
    ends_on = max(first, last - timedelta(microseconds=1)).date()
    return replace(local, starts_on=first.date(), ends_on=ends_on, starts_at=first, ends_at=last)


def _edition_with(book: Book, label: str, edit: Edit) -> Edition:
    latest = shelf_of(book).latest()
    day = max(book.today(), latest.valid_from) if latest and latest.valid_from else book.today()
    edition = save_with_history(Edition(book=book, label=label, valid_from=day, summary=edit.content.title), None)
    write_versions(edition, [edit], by=None)
    return edition


def _notice_book(main: Book) -> Book:
    """It is for staff only, even beside a public book, until an administrator says otherwise."""
    shared = {name: getattr(main, name) for name in ("issuer", "language", "time_zone", "caution")}
    if link := NoticeBook.objects.filter(main=main).first():
        book = link.book.locked()
        if any(getattr(book, name) != value for name, value in shared.items()):
            vars(book).update(shared)
            save_with_history(book, None, f"Follows {main}.")
        return book
    codes = (f"{main.code[:33]}-LN{number if number > 1 else ''}" for number in count(1))
    code = next(code for code in codes if not Book.objects.filter(code__iexact=code).exists())
    with in_language_of(main.language):
        title = _("Late notices to %(title)s") % {"title": main.title}
    book = create_book(code, title[:300], by=None, retired_from=main.retired_from, **shared)
    NoticeBook.objects.create(book=book, main=main)
    return book
