"""A reader's briefings."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from rulebook.access import open_shelves, require_account
from rulebook.briefings.acknowledging import acknowledge_edition, acknowledge_shown, shown_to
from rulebook.briefings.changes import briefed_changes, briefing_reading, changes_for
from rulebook.briefings.due import books_owed_by, times_acknowledged
from rulebook.briefings.positions import Roll
from rulebook.briefings.presenting import sheet_context
from rulebook.editions import changes_in
from rulebook.library import Shelf, shelves
from rulebook.models import Edition
from rulebook.presenting import show_changes
from rulebook.views.changes import page_of_changes
from rulebook.views.opening import open_edition, readable_shelves, shelf_among


@require_safe
def briefings(request: HttpRequest) -> HttpResponse:
    user = require_account(request.user)
    owed = books_owed_by(user)
    waiting = {briefing.book for briefing in owed}
    current = (shelf for shelf in open_shelves(user, shelves()) if shelf.current_and_coming() and not shelf.notices_for)
    context = {
        "owed": owed,
        "clear": [shelf for shelf in current if shelf.book not in waiting],
        "is_exempt": hasattr(user, "staff") and not user.staff.needs_briefings,
    }
    return render(request, "rulebook/briefings/list.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def briefing(request: HttpRequest, code: str) -> HttpResponse:
    """All that is owed of the book; with `edition`, the part that this edition brought."""
    user = require_account(request.user)
    shelf = open_briefed_shelf(request, code)
    if request.method == "POST":
        return _acknowledge(request, user, shelf)
    edition = _open_published(request, shelf) if request.GET.get("edition") else None
    roll = Roll.of(user, [shelf])
    person, position = roll.people[user.pk], roll.position(user.pk, shelf.book.pk)
    context: dict[str, Any] = {"shelf": shelf, "edition": edition, "person": person, "owed": len(position.items)}
    if sheet := next(position.sheets(edition), None):
        context |= sheet_context(shelf, shown_to(person, sheet))
        context["remaining"] = len(position.items) - len(sheet.items)
        context["has_more_pages"] = sum(not edition or i.edition_id == edition.pk for i in position.items) > len(
            sheet.items
        )
    if about := edition or shelf.latest():
        reading = briefing_reading(shelf, about, user)
        context["digest"] = about.digest
    if edition:
        own = changes_for(reading)
        document = "changes" if shelf.before(edition) or changes_in(edition) else "book"
        pdf = urlencode({"document": document, "edition": edition.label, "role": reading.role_names or "all"}, True)
        context |= {
            "reading": reading,
            "for_others": len(briefed_changes(reading)) - len(own),
            "pdf_url": f"{reverse('print_pdf', args=[shelf.book.code])}?{pdf}",
        }
        if not sheet:
            page, is_done = page_of_changes(request, own), reading.standing != "past" and not position.owes_for(edition)
            at = times_acknowledged(shelf, user).get(edition.pk) if is_done else None
            context |= {"page": page, "changes": show_changes(reading, page), "acknowledged_at": at}
    return render(request, "rulebook/briefings/briefing.html", context)


def open_briefed_shelf(request: HttpRequest, code: str) -> Shelf:
    """A book whose only edition was withdrawn is a draft again, but those who read it must still be told."""
    user = require_account(request.user)
    read = set(user.receipts.values_list("showing__book_id", flat=True).distinct())
    withdrawn = [shelf for shelf in open_shelves(user, shelves()) if not shelf.editions and shelf.book.pk in read]
    return shelf_among([*readable_shelves(user), *withdrawn], code, request)


def _acknowledge(request: HttpRequest, user: User, shelf: Shelf) -> HttpResponse:
    if signed := request.POST.get("shown"):
        labels = [heading.label for heading in acknowledge_shown(shelf.book, signed, by=user).sheet.headings]
    else:
        edition = _open_published(request, shelf)
        acknowledge_edition(edition, by=user, seen_digest=request.POST.get("digest", ""))
        labels = [edition.label]
    if signed and "more" in request.POST:
        messages.success(request, _("That part is acknowledged. Here is the next."))
        return redirect(request.get_full_path())
    if labels and not shelf.notices_for:
        done = _("You have acknowledged %(book)s, edition %(label)s.") % {"book": shelf.book, "label": labels[-1]}
    else:
        done = _("You have acknowledged your briefing on %(title)s.") % {"title": shelf.book.title}
    messages.success(request, done)
    return redirect("briefings")


def _open_published(request: HttpRequest, shelf: Shelf) -> Edition:
    label = request.GET.get("edition")
    edition = open_edition(request, shelf, label) if label else shelf.latest()
    if not edition or not edition.is_published:
        raise Http404(_("This edition is not published, so it has no briefing."))
    return edition
