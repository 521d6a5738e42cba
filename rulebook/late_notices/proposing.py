"""Writing a late notice, and what may happen to it before it is approved."""

from collections.abc import Iterable
from datetime import UTC, datetime
from io import BytesIO
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from rulebook import limits
from rulebook.access import Actor, require
from rulebook.content import Content, fold
from rulebook.digests import digest_of
from rulebook.editing.drafts import checked_note
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.models import Area, Book
from rulebook.models.late_notices import ProposedNotice
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.roles import find_role

YEARS = range(2000, 2200)


@transaction.atomic
def propose_notice(
    book: Book,
    title: str,
    text: str = "",
    *,
    by: Actor,
    ends_at: datetime,
    starts_at: datetime | None = None,
    roles: Iterable[str] = (),
    areas: Iterable[str] = (),
    rule: str = "",
    pdf: bytes = b"",
    replacing: ProposedNotice | None = None,
) -> ProposedNotice:
    """Sends it for approval. A time without a zone is in the book's, and without a start it starts now."""
    user = require(by, "rulebook.write_edition", book)
    if replacing:
        require(by, "rulebook.write_edition", replacing.book)
    book = book.locked()
    notice = still_waiting(replacing) if replacing else ProposedNotice()
    if not (shelf := shelf_of(book)).editions or shelf.notices_for or book.is_retired():
        raise Refused(_("A late notice belongs to a published book, and %(book)s is none.") % {"book": book})
    content = Content(title=title, text=text).tidied()
    if not content.title:
        raise Refused(_("Give the notice a title."))
    if not (content.text or pdf):
        raise Refused(_("Write the notice’s text, or attach it as a PDF."))
    notice.book, notice.title, notice.text, notice.pdf = book, content.title, content.text, _checked_pdf(pdf)
    notice.roles, notice.areas = [find_role(name).name for name in roles], [_area_name(name) for name in areas]
    # An hour that the clocks repeat is taken so that the notice holds for longer.
    notice.starts_at = (
        _moment(starts_at, book, fold=0) if starts_at else timezone.now().replace(second=0, microsecond=0)
    )
    notice.ends_at = _moment(ends_at, book, fold=1)
    refuse_if_over(notice)
    notice.supplements_id = _rule_numbered(notice, rule.strip()).rule_id if rule.strip() else None
    notice.sent_by, notice.sent_at, notice.objection = user, timezone.now(), ""
    notice.save()
    if user:
        notice.writers.add(user)
    return notice


@transaction.atomic
def send_back(notice: ProposedNotice, objection: str, *, by: Actor) -> None:
    require(by, "rulebook.approve_edition", notice.book)
    notice = still_waiting(notice)
    notice.objection = checked_note(objection, "changes that you ask for", needed=True)
    notice.save()


@transaction.atomic
def discard_notice(notice: ProposedNotice, *, by: Actor) -> None:
    require(by, "rulebook.write_edition", notice.book)
    still_waiting(notice).delete()


def digest_notice(notice: ProposedNotice) -> str:
    """Of all that its approver is shown."""
    said = ("book_id", "title", "text", "pdf", "roles", "areas", "starts_at", "ends_at", "supplements_id")
    return digest_of([getattr(notice, name) for name in said])


def still_waiting(notice: ProposedNotice) -> ProposedNotice:
    """Takes the book's lock, and gives the notice as it is stored."""
    notice.book.locked()
    stored = ProposedNotice.objects.select_for_update(of=["self"]).select_related("book").filter(pk=notice.pk).first()
    if not stored:
        raise Refused(_("The notice has been discarded."))
    if stored.rule_id:
        raise Refused(_("The notice is approved already, so it cannot be changed. End it, and write another."))
    return stored


def refuse_if_over(notice: ProposedNotice) -> None:
    if notice.ends_at <= notice.starts_at:
        raise Refused(_("The notice must end after it starts."))
    if notice.ends_at <= timezone.now():
        now = timezone.localtime(timezone=ZoneInfo(notice.book.time_zone))
        raise Refused(_("Its end has gone by: it is %(now)s now.") % {"now": f"{now:%Y-%m-%d %H:%M %Z}"})


def rules_at_start(notice: ProposedNotice) -> Outline:
    shelf, book = shelf_of(notice.book), notice.book
    edition = shelf.in_force(max(notice.starts_at.astimezone(ZoneInfo(book.time_zone)).date(), book.today()))
    return outline_of(edition) if edition else Outline([])


def _rule_numbered(notice: ProposedNotice, number: str) -> Entry:
    outline, names = rules_at_start(notice), {"book": notice.book, "number": number[:80]}
    entry = outline.find(number)
    if not entry or entry.content.deleted or fold(number) not in (fold(entry.address), entry.key):
        raise Refused(_("%(book)s has no rule %(number)s in force when the notice starts.") % names)
    if sum(not namesake.content.deleted for namesake in outline.numbered(number)) > 1:
        raise Refused(_("Several rules have the number %(number)s. Start the notice from the rule’s page.") % names)
    if entry.content.local:
        raise Refused(_("%(number)s is a local instruction itself. Name the rule that it supplements.") % names)
    return entry


def _area_name(name: str) -> str:
    """A misspelt area would reach nobody, so none is made here."""
    for area in Area.objects.all():
        if fold(area.name) == fold(name):
            return area.name
    raise Refused(_("There is no area “%(name)s”.") % {"name": name[: limits.NAME_CHARACTERS]})


def _moment(typed: datetime, book: Book, fold: int) -> datetime:
    if typed.year not in YEARS:
        raise Refused(_("The year %(year)d looks like a slip.") % {"year": typed.year})
    zone = ZoneInfo(book.time_zone)
    moment = (typed if typed.tzinfo else typed.replace(tzinfo=zone, fold=fold)).astimezone(UTC)
    if not typed.tzinfo and moment.astimezone(zone).replace(tzinfo=None) != typed:
        skipped = _("There is no %(time)s in %(zone)s: the clocks go forward then.")
        raise Refused(skipped % {"time": f"{typed:%Y-%m-%d %H:%M}", "zone": zone})
    return moment


def _checked_pdf(data: bytes) -> bytes:
    if len(data) > limits.IMAGE_BYTES:
        too_large = _("The PDF is larger than %(size)d MB, and every phone must fetch it. Save it at a smaller size.")
        raise Refused(too_large % {"size": limits.IMAGE_BYTES >> 20})
    if data and not _opens(data):
        raise Refused(_("The attachment is not a whole PDF that opens without a password."))
    return data


def _opens(data: bytes) -> bool:
    from pypdf import PdfReader  # slow to import

    try:
        return b"%PDF-" in data[:1024] and len(PdfReader(BytesIO(data)).pages) > 0
    except Exception:  # a damaged file raises errors of every kind
        return False
