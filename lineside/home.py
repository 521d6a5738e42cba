"""The home page: for each person, the work that is waiting for them."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from forms.catalogue import list_forms
from forms.register import search_register
from lineside.accounts.places import places_for
from links.books import by_id
from links.queue import waiting_links
from rulebook.access import in_open_books
from rulebook.briefings.due import books_owed_by
from rulebook.late_notices.listing import notices_for
from rulebook.models import Edition, Proposal, Role
from rulebook.models.outbox import Letter
from rulebook.views.late_notices import waiting_notices
from rulebook.views.opening import readable_shelves

DRAFTS_LISTED = 6
LIVE_LISTED = 4  # so that the forms stay on the first screen


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    readable = readable_shelves(user)
    current = [shelf for shelf in readable if shelf.editions and not shelf.book.is_retired()]
    context: dict[str, Any] = {"shelves": [shelf for shelf in current if not shelf.notices_for]}
    if not isinstance(user, User):
        context["is_unclaimed"] = not User.objects.exists()
        return render(request, "lineside/home/stranger.html", context)
    context |= {
        "roles": Role.objects.filter(staff=user.pk),
        "briefings": books_owed_by(user),
        "notices": [n for n in notices_for(user, current) if n.phase != "over"],
        "places": places_for(user),
    }
    context["notices_elsewhere"] = sum(not notice.is_mine for notice in context["notices"])
    if user.has_perm("rulebook.administer"):
        context["undelivered"] = Letter.objects.exclude(failure="").count()
    if user.has_perm("forms.issue_form"):
        context |= _for_an_issuer(user)
    if user.has_perm("rulebook.see_drafts"):
        context |= _for_an_author_or_approver(user) | {"waiting_links": waiting_links(user, by_id(readable))}
    return render(request, "lineside/home/work.html", context)


def _for_an_issuer(user: User) -> dict[str, Any]:
    live = search_register(by=user, status="held")
    return {"forms": list_forms(by=user), "live": live[:LIVE_LISTED], "live_count": live.count()}


def _for_an_author_or_approver(user: User) -> dict[str, Any]:
    written = Edition.writers.through.objects.filter(edition=OuterRef("pk"), user=user)
    unpublished: QuerySet[Edition] = Edition.objects.filter(sequence=None).select_related("book")
    unpublished = in_open_books(user, unpublished, permission="rulebook.see_drafts")
    proposals = in_open_books(user, Proposal.objects.all(), "rule__book", "rulebook.write_edition")
    drafts = unpublished.annotate(is_own=Exists(written), changed=Count("versions")).order_by("-is_own", "-pk")
    return {
        "proposed": waiting_notices(user),
        "to_review": drafts.filter(state=Edition.State.IN_REVIEW),
        "to_publish": drafts.filter(state=Edition.State.APPROVED),
        "drafts": drafts.filter(state=Edition.State.DRAFT)[:DRAFTS_LISTED],
        "proposals": proposals.filter(outcome=Proposal.Outcome.OPEN).count(),
    }
