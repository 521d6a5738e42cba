"""Someone's wish for a PDF: served from the store, or made by a job."""

from dataclasses import dataclass
from typing import Any, Self
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rulebook.access import Actor, may_read
from rulebook.editions import current_stamp
from rulebook.house_style.styling import house_style
from rulebook.jobs.running import Progress, start_job
from rulebook.languages.saying import say
from rulebook.linking import between_books
from rulebook.models import Edition, Role
from rulebook.models.jobs import Job
from rulebook.presenting import form_mentions
from rulebook.printing.binding import check_paper
from rulebook.printing.books import book_pdf
from rulebook.printing.changes import changes_pdf
from rulebook.printing.language import in_language
from rulebook.printing.notices import notice_pdf
from rulebook.printing.replacements import replacement_pdf
from rulebook.printing.rules import reading_for, role_names
from rulebook.printing.store import fetch, keep, key_for
from rulebook.reading import local_instructions
from rulebook.refusals import Refused

DOCUMENTS = {
    "book": gettext_lazy("The book"),
    "extract": gettext_lazy("Extract"),
    "changes": gettext_lazy("Changes"),
    "notice": gettext_lazy("Amendment notice"),
    "replacements": gettext_lazy("Replacement pages"),
}
IN_A_BINDER = ("book", "extract", "replacements")
COMPARING = ("changes", "notice", "replacements")


@dataclass(frozen=True)
class Order:
    edition: Edition
    document: str = "book"
    old: Edition | None = None
    role_ids: tuple[int, ...] = ()
    part: str = ""
    paper: str = "a4"
    archival: bool = False
    binder: bool = False

    def __post_init__(self) -> None:
        check_paper(self.paper)
        if self.document not in DOCUMENTS:
            raise Refused(
                say(
                    "“%(name)s” is not a document. Use one of %(known)s.",
                    name=self.document[:40],
                    known=", ".join(DOCUMENTS),
                )
            )
        if self.document in ("notice", "replacements") and not self.old:
            raise Refused(
                say("%(edition)s is the first edition, so there is nothing for it to amend.", edition=self.edition)
            )

    @property
    def editions(self) -> list[Edition]:
        return [self.edition, self.old] if self.old else [self.edition]

    @property
    def name(self) -> str:
        code, label = self.edition.book.code, self.edition.label
        return label if label.startswith(code) else f"{code} {label}"

    @property
    def description(self) -> list[str]:
        roles = role_names(reading_for(self.edition, self.role_ids))
        making = ["A5" * (self.paper == "a5"), "PDF-A" * self.archival, _("two-sided") * self.binder]
        return [self.part.lstrip("~"), *roles, *making]

    @property
    def url(self) -> str:
        query = {"document": self.document, "edition": self.edition.label, "old": self.old and self.old.label}
        query |= {"part": self.part, "paper": self.paper, "archival": "on" if self.archival else ""}
        query["binder"] = "on" if self.binder else ""
        pairs = [*query.items(), *(("role", role.name) for role in Role.objects.filter(pk__in=self.role_ids))]
        return f"{reverse('print_pdf', args=[self.edition.book.code])}?{urlencode([p for p in pairs if p[1]])}"

    def key(self) -> str:
        """Covers what the passing of a day can change too: the edition's standing, and its local instructions'."""
        book, facts = self.edition.book, []
        for reading in (reading_for(edition, self.role_ids) for edition in self.editions):
            applying = [entry.rule_id for entry in local_instructions(reading.outline) if reading.applies(entry)]
            facts.append([current_stamp(reading.edition), reading.standing, applying, role_names(reading)])
            with in_language(book.language):
                facts += between_books().key_for(reading)
        facts.append([house_style().stamp, form_mentions().stamp])  # a diagram names forms
        return key_for(self.as_json(), facts, [book.code, book.title, book.issuer, book.language, book.caution])

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"edition": self.edition.pk, "old": self.old and self.old.pk, "role_ids": [*self.role_ids]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        wanted = {pk for pk in (data["edition"], data["old"]) if pk}
        editions = Edition.objects.select_related("book").in_bulk(wanted)
        if len(editions) < len(wanted):
            raise Refused(say("The draft has been discarded."))
        found: dict[str, Any] = {"edition": editions[data["edition"]], "old": editions.get(data["old"])}
        found["role_ids"] = tuple(data["role_ids"])
        return cls(**data | found)


def order_pdf(order: Order, *, by: Actor) -> bytes | Job:
    if not all(may_read(by, edition) for edition in order.editions):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    if stored := fetch(order.key()):
        return stored
    book = order.edition.book
    return start_job(
        ", ".join(filter(None, [f"{DOCUMENTS[order.document]}: {order.name}", *order.description])),
        make_pdf,
        by=by,
        arguments=order.as_json(),
        editions=order.editions,
        back_url=f"{reverse('print', args=[book.code])}?{urlencode({'edition': order.edition.label})}",
    )


def make_pdf(job: Job, progress: Progress) -> str:
    """Returns the order's address, not the file: by the time it is fetched, the edition's standing may have changed."""

    laying_out, joining = say("Laying out the pages"), say("Joining the pages")  # not in the book's language

    def report(done: float, total: float) -> None:
        progress(5 + 85 * done / total, 100, laying_out if done < total else joining)

    order = Order.from_json(job.arguments)
    key = order.key()
    progress(2, 100, laying_out)
    options: dict[str, Any] = {"paper": order.paper, "archival": order.archival, "report": report}
    if order.document == "changes":
        pdf = changes_pdf(order.old, order.edition, order.role_ids, **options)
    elif order.old and order.document == "notice":
        pdf = notice_pdf(order.old, order.edition, **options)
    elif order.old and order.document == "replacements":
        pdf = replacement_pdf(order.old, order.edition, order.role_ids, binder=order.binder, **options)
    else:
        pdf = book_pdf(order.edition, order.role_ids, part=order.part, binder=order.binder, **options)
    keep(key, pdf)
    return order.url
