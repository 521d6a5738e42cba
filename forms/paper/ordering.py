"""Long PDFs are made by a job. A process lays out one PDF at a time, and a signaller's must not wait behind a book."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from forms.board import board_for
from forms.catalogue import Version, list_forms
from forms.counters import gaps
from forms.models import IssuedForm
from forms.paper.pdfs import book_pdf, log_pdf
from forms.register import search_register
from rulebook.access import Actor, readable_books
from rulebook.jobs.running import Download, Progress, start_job
from rulebook.models import Edition
from rulebook.models.jobs import Job
from rulebook.printing.store import fetch, keep, key_for
from rulebook.refusals import Refused

MOST_IN_LOG = 1_000
LOG_WHILE_WAITING = 30
ON_THE_BOARD = ("live", "held")  # either prints all that the chosen trains hold


def order_book(*, by: Actor) -> Download | Job:
    day = timezone.localdate()
    if stored := fetch(_book_key(list_forms(day, by=by), day)):
        return _book_file(day, stored)
    # A stranger owns no job, and follows this one by the right that shows them the forms: a public book.
    is_stranger = by is not None and not by.is_authenticated
    public = Edition.objects.filter(book__in=readable_books(by), sequence=1)[:1] if is_stranger else ()
    arguments = {"day": day.isoformat(), "language": translation.get_language()}
    return start_job(
        _("Book of forms"), make_book, by=by, arguments=arguments, editions=public, back_url=reverse("forms")
    )


def make_book(job: Job, progress: Progress) -> Download:
    day = date.fromisoformat(job.arguments["day"])
    versions = list_forms(day, by=None)
    with translation.override(job.arguments["language"]):
        key = _book_key(versions, day)
        pdf = fetch(key) or book_pdf(versions, day)
    keep(key, pdf)
    return _book_file(day, pdf)


def _book_key(versions: list[Version], day: date) -> str:
    return key_for(
        "book of forms with phrases", [each.stamp for each in versions], day.isoformat(), translation.get_language()
    )


def _book_file(day: date, pdf: bytes) -> Download:
    return Download(f"book-of-forms-{day}.pdf", pdf)


def order_log(search: Mapping[str, Any], *, by: Actor) -> Download | Job:
    """`search` holds the arguments of `search_register`."""
    is_handover = search.get("status") in ON_THE_BOARD
    count = len(_on_the_board(search, by)) if is_handover else search_register(by=by, **search).count()
    if count > MOST_IN_LOG:
        raise Refused(_("A PDF log holds at most %d entries. Narrow the search, or export it as CSV.") % MOST_IN_LOG)
    title = _("Live instructions") if is_handover else _("Register of forms")
    arguments = {name: str(value) for name, value in search.items() if value}
    if count <= LOG_WHILE_WAITING:
        return _log_file(title, arguments, by)
    back_url = reverse("forms_live" if is_handover else "register")
    return start_job(title, make_log, by=by, arguments=arguments, back_url=back_url)


def make_log(job: Job, progress: Progress) -> Download:
    return _log_file(job.title, job.arguments, job.by)


def _log_file(title: str, search: dict[str, Any], by: Actor) -> Download:
    """Searches when it prints, so that the log is true of the time that it states."""
    days: dict[str, Any] = {name: date.fromisoformat(search[name]) for name in ("since", "until") if name in search}
    described = ", ".join(f"{name} {value}" for name, value in search.items())
    if search.get("status") in ON_THE_BOARD:
        return Download("register.pdf", log_pdf(_on_the_board(search | days, by), title, described))
    forms = search_register(by=by, **search | days).order_by("pk")
    return Download("register.pdf", log_pdf(forms, title, described, gaps(search.get("post", ""))))


def _on_the_board(search: Mapping[str, Any], by: Actor) -> list[IssuedForm]:
    return [each.order for tile in board_for(by=by, **search) for each in tile.standings]
