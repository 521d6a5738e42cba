"""Who is briefed: for tomorrow, edition by edition, and one person's whole history."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from rulebook.access import closed_books, in_open_books, open_shelves, overseen, require, require_account
from rulebook.briefings import reports as reporting
from rulebook.briefings.due import books_owed_by, briefing_url, published_editions
from rulebook.briefings.history import Occasion, history_of, print_history
from rulebook.briefings.mailing import remind_for_tomorrow
from rulebook.briefings.positions import Roll, people_to_brief
from rulebook.content import fold
from rulebook.files.spreadsheet_text import write_csv
from rulebook.jobs.running import start_job
from rulebook.library import Shelf, shelves
from rulebook.mail import mail_is_set
from rulebook.models import Area, Book, Edition, Role
from rulebook.staff.listing import narrowed
from rulebook.views.opening import shelf_among


@require_safe
def reports(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.audit")
    roll = Roll(shelves(), overseen(request.user, people_to_brief()))
    closed = closed_books(request.user)
    listed = [
        (edition, syllabus.shelf)
        for syllabus in roll.syllabuses.values()
        if syllabus.book.pk not in closed
        for briefed in [{edition for edition, _replaced in syllabus.briefed}]
        for edition in published_editions(syllabus.shelf)
        if edition in briefed
    ]
    listed.sort(key=lambda pair: (pair[0].valid_from, pair[0].sequence), reverse=True)
    page = Paginator(listed, 10).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "lines": [
            (e, shelf, shelf.standing(e), briefing_url(e, "briefing_report"), reporting.tally(entries))
            for e, shelf in page
            for entries in [reporting.entries_for(roll, e)]
        ],
        "tomorrow": reporting.tally(reporting.entries_for_tomorrow(roll)),
        "withdrawn": [(edition, briefing_url(edition, "briefing_report")) for edition in _withdrawn(request)],
    }
    return render(request, "rulebook/briefings/reports.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def tomorrow(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.audit")
    people = narrowed(overseen(request.user, people_to_brief()), request.GET.dict())
    if request.method == "POST":
        mailed, without = remind_for_tomorrow(people, by=request.user)
        done = _("Reminders on their way: %(mailed)d. Not briefed and without an e-mail address: %(without)d.")
        messages.success(request, done % {"mailed": mailed, "without": without})
        return redirect(request.get_full_path())
    entries = _without_closed_books(request, reporting.entries_for_tomorrow(Roll(shelves(), people)))
    accounts = reporting.with_accounts(_listed(request, entries), people)
    if request.GET.get("format") == "csv":
        return _csv("not-briefed-for-tomorrow", reporting.tomorrow_rows(accounts))
    context = _charts(request, entries, accounts) | {"mail_is_set": mail_is_set()}
    return render(request, "rulebook/briefings/tomorrow.html", context)


@require_safe
def report(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.audit")
    shelf, edition = _open_reported(request, code)
    people = narrowed(overseen(request.user, people_to_brief()), request.GET.dict())
    entries = reporting.entries_for(Roll([shelf], people), edition)
    accounts = reporting.with_accounts(_listed(request, entries), people)
    if request.GET.get("format") == "csv":
        return _csv(f"{shelf.book}-{edition}-briefing", reporting.report_rows(accounts, edition))
    context = {"shelf": shelf, "edition": edition, "standing": shelf.standing(edition)}
    return render(request, "rulebook/briefings/report.html", context | _charts(request, entries, accounts))


@require_safe
def history(request: HttpRequest, user_id: int) -> HttpResponse:
    person, occasions = _open_history(request, user_id)
    page = Paginator(occasions, 50).get_page(request.GET.get("page"))
    every, closed = books_owed_by(person) if person.is_active else [], closed_books(request.user)
    owed = [briefing for briefing in every if briefing.book.pk not in closed]
    context = {"person": person, "page": page, "owed": owed, "owes_more": len(every) > len(owed)}
    return render(request, "rulebook/briefings/history.html", context)


@require_safe
def occasion(request: HttpRequest, user_id: int, key: str) -> HttpResponse:
    person, (found,) = _open_history(request, user_id, key)
    return render(request, "rulebook/briefings/occasion.html", {"person": person, "occasion": found})


@require_safe
def history_pdf(request: HttpRequest, user_id: int) -> HttpResponse:
    key = request.GET.get("only", "")
    person, occasions = _open_history(request, user_id, key)
    title, back = _("Briefings of %(name)s") % {"name": person}, reverse("briefing_history", args=[user_id])
    arguments = {"person": user_id, "key": key, "books": sorted({one.shelf.book.pk for one in occasions})}
    return redirect(start_job(title, print_history, by=request.user, arguments=arguments, back_url=back))


def _open_history(request: HttpRequest, user_id: int, key: str = "") -> tuple[User, list[Occasion]]:
    if require_account(request.user).pk != user_id:
        require(request.user, "rulebook.audit")
    person = get_object_or_404(overseen(request.user, User.objects.all(), or_own=True), pk=user_id)
    occasions = [one for one in history_of(person, by=request.user) if key in ("", one.key)]
    if key and not occasions:
        raise Http404(_("This person made no such acknowledgement."))
    return person, occasions


def _withdrawn(request: HttpRequest) -> list[Edition]:
    once_published = Edition.objects.filter(sequence=None, events__action="withdrawn").distinct()
    return list(in_open_books(request.user, once_published).select_related("book").order_by("-pk"))


def _open_reported(request: HttpRequest, code: str) -> tuple[Shelf, Edition]:
    withdrawn = _withdrawn(request)
    books = {edition.book for edition in withdrawn}
    own_shelves = open_shelves(request.user, shelves())
    shelf = shelf_among([shelf for shelf in own_shelves if shelf.editions or shelf.book in books], code, request)
    label = request.GET.get("edition")
    own = (edition for edition in withdrawn if edition.book == shelf.book and fold(edition.label) == fold(label or ""))
    if edition := (shelf.labelled(label) or next(own, None)) if label else shelf.latest():
        return shelf, edition
    raise Http404(_("This edition was never published, so it has no briefing."))


def _without_closed_books(request: HttpRequest, entries: list[reporting.Entry]) -> list[reporting.Entry]:
    """Someone who owes a book that their manager may not read is still not briefed. Only its name is kept back."""
    if not (closed := closed_books(request.user)):
        return entries
    unnamed = Book(code=_("another book"))
    return [replace(e, books=tuple((unnamed if b.pk in closed else b, day) for b, day in e.books)) for e in entries]


def _listed(request: HttpRequest, entries: list[reporting.Entry]) -> list[reporting.Entry]:
    status = request.GET.get("status", "outstanding")
    if status == "acknowledged":
        return [entry for entry in entries if not entry.is_outstanding]
    return [entry for entry in entries if status == "all" or entry.is_outstanding]


def _charts(request: HttpRequest, entries: list[reporting.Entry], accounts: list[User]) -> dict[str, Any]:
    return {
        "total": reporting.tally(entries),
        "by_role": reporting.tallies_by("roles", entries),
        "by_area": reporting.tallies_by("areas", entries),
        "roles": Role.objects.all(),
        "areas": Area.objects.all(),
        "status": request.GET.get("status", "outstanding"),
        "page": Paginator(accounts, 100).get_page(request.GET.get("page")),
    }


def _csv(name: str, rows: Iterable[tuple[object, ...]]) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, f"{slugify(name)}.csv")}
    return HttpResponse(write_csv(rows), "text/csv; charset=utf-8", headers=headers)
