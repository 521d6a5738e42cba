"""One person's whole history of briefings, with the very text of each."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from io import BytesIO
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.text import slugify

from rulebook.access import Actor, closed_books, may_oversee, open_shelves, require, require_account
from rulebook.briefings.earlier import EarlierEvidence, Recorded, without_receipt
from rulebook.briefings.presenting import ShownLine, show_sheet
from rulebook.briefings.showings import Sheet, stored_sheets
from rulebook.briefings.syllabus import Syllabus
from rulebook.content import IMAGE_ADDRESS
from rulebook.jobs.running import Download, Progress
from rulebook.languages.offered import active_language
from rulebook.languages.saying import say
from rulebook.library import Shelf, shelves
from rulebook.models import Image
from rulebook.models.briefings import Receipt
from rulebook.models.jobs import Job
from rulebook.printing.language import in_language
from rulebook.printing.renderer import render_or_refuse

STYLESHEETS = ["css/text.css", "css/print/walk.css", "css/print/briefings.css"]


@dataclass(frozen=True)
class Occasion:
    key: str  # in its address
    shelf: Shelf
    at: datetime
    roles: list[str]
    areas: list[str]
    source: str
    sheet: Sheet | None  # release 1.0 kept no text of an edition that it withdrew
    label: str = ""  # of that edition
    shown_at: datetime | None = None
    device_at: datetime | None = None

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.shelf.book.time_zone)

    @property
    def labels(self) -> list[str]:
        return [heading.label for heading in self.sheet.headings] if self.sheet else [self.label]

    @property
    def changed_since(self) -> list[str]:
        """The labels of its editions that have since been withdrawn, or had an urgent amendment carried in."""
        digests = {edition.digest for edition in self.shelf.editions}
        return [heading.label for heading in self.sheet.headings if heading.digest not in digests] if self.sheet else []

    @cached_property
    def lines(self) -> list[ShownLine]:
        return show_sheet(self.sheet, self.shelf.book.image_url) if self.sheet else []

    @property
    def printed_lines(self) -> list[ShownLine]:
        return show_sheet(self.sheet, lambda digest: f"image:{digest}") if self.sheet else []


def history_of(person: User, *, by: Actor) -> list[Occasion]:
    """The latest first. Everyone may see their own. Books that are closed to `by` are left out."""
    if by is not None and require_account(by) != person:
        require(by, "rulebook.audit")
    if not may_oversee(by, person.pk):
        raise PermissionDenied(say("This person is not among the staff of your areas."))
    by_book = {shelf.book.pk: shelf for shelf in open_shelves(by, shelves())}
    earlier = list(without_receipt().filter(user=person).select_related("edition").order_by("pk"))
    occasions = []
    for book_id, shelf in by_book.items():
        syllabus = Syllabus(shelf)
        first = syllabus.first_for(person.date_joined)
        records = {old: Recorded.of(old, first) for old in earlier if old.edition.book_id == book_id}
        texts = EarlierEvidence(syllabus).sheets_of(records.values())
        for old, record in records.items():
            facts = (old.at, old.roles, old.areas, Receipt.Source.EARLIER, texts.get(record), old.edition.label)
            occasions.append(Occasion(f"a{old.pk}", shelf, *facts))
    receipts = list(
        person.receipts.filter(showing__book__in=by_book)
        .select_related("showing")
        .defer("showing__lines")
        .order_by("pk")
    )
    sheets = stored_sheets({receipt.showing.digest for receipt in receipts})
    for one in receipts:
        key = f"a{one.acknowledgement_id}" if one.source == Receipt.Source.EARLIER else f"r{one.pk}"
        said = (one.at, one.roles, one.areas, one.source, sheets[one.showing.digest], "")
        occasions.append(Occasion(key, by_book[one.showing.book_id], *said, one.shown_at, one.device_at))
    return sorted(occasions, key=lambda occasion: occasion.at)[::-1]


def print_history(job: Job, progress: Progress) -> Download:
    """The work of a job: the whole history, or the one occasion that `key` names."""
    person, key = User.objects.get(pk=job.arguments["person"]), job.arguments["key"]
    occasions = [one for one in history_of(person, by=job.by) if key in ("", one.key)][::-1]
    progress(1, 4, say("Setting the pages"))
    wordings = [wording for one in occasions if one.sheet for wording in one.sheet.wordings.values()]
    attached = {w.content.local.attachment: w.content.number for w in wordings if w.content.local}
    attached.pop("", None)
    digests = {*attached, *(digest for wording in wordings for digest in IMAGE_ADDRESS.findall(wording.data))}
    images = {
        digest: bytes(data) for digest, data in Image.objects.filter(digest__in=digests).values_list("digest", "data")
    }
    context = {
        "person": person,
        "occasions": occasions,
        "is_whole": not key,
        "has_closed_books": bool(closed_books(job.by)),
        "now": timezone.now(),
    }
    languages = {one.shelf.book.language for one in occasions}
    with in_language(languages.pop() if len(languages) == 1 else active_language()):  # of its books, if they share one
        html = render_to_string("rulebook/briefings/print_history.html", context)
        pdf = render_or_refuse(html, images=images, stylesheets=STYLESHEETS, pdf_tags=True)
    if attached:
        pdf = _enclosing(pdf, {f"{number}-{digest[:12]}.pdf": images[digest] for digest, number in attached.items()})
    return Download(f"{slugify(f'briefings {person.username} {key}')}.pdf", pdf)


def _enclosing(pdf: bytes, files: dict[str, bytes]) -> bytes:
    """As attachments, byte for byte, so that each can be checked against the digest that is printed."""
    from pypdf import PdfWriter  # slow to import

    writer, whole = PdfWriter(clone_from=BytesIO(pdf)), BytesIO()
    for name, data in files.items():
        writer.add_attachment(name, data)
    writer.write(whole)
    return whole.getvalue()
