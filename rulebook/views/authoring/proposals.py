"""Proposing a change, and the queue of proposals."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from rulebook.access import closed_books, in_open_books, may, require, require_account
from rulebook.models import Edition, Proposal
from rulebook.presenting import show_redline
from rulebook.proposals import answer_proposal, propose_change
from rulebook.views.authoring.fields import ProposalForm, refusals_on
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import open_entry, open_reading, posted, whole_number


@keeps_typing
def propose(request: HttpRequest, code: str, address: str) -> HttpResponse:
    require_account(request.user)
    reading = open_reading(request, code)
    entry = open_entry(reading, address)
    form = ProposalForm(posted(request), initial={"text": entry.content.text})
    if form.is_valid():
        with refusals_on(form):
            propose_change(reading.edition, entry, by=request.user, **form.cleaned_data)
            messages.success(request, _("Your proposal is with the authors. Their answer will show here."))
            return redirect("proposals")
    context = {"reading": reading, "entry": entry, "form": form}
    return render(request, "rulebook/authoring/propose.html", context, status=400 if form.errors else 200)


@require_safe
def proposals(request: HttpRequest) -> HttpResponse:
    """Authors see everyone's, the waiting ones first. Others see their own."""
    user, is_author = require_account(request.user), may(request.user, "rulebook.write_edition")
    not_writing = closed_books(user, "rulebook.write_edition")
    found = Proposal.objects.filter(Q(by=user) | ~Q(rule__book__in=not_writing)) if is_author else user.proposals.all()
    found = in_open_books(user, found, "rule__book")
    found = found.select_related("rule__book", "by", "answered_by").alias(waiting=Q(outcome="open"))
    page = Paginator(found.order_by("-waiting", "-pk"), 30).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(p, p.text != p.seen_text and show_redline(p.seen_text, p.text, p.rule.book.image_url)) for p in page],
        "is_author": is_author,
        "not_writing": not_writing,
        "drafts": Edition.objects.filter(sequence=None).order_by("pk") if is_author else [],
    }
    return render(request, "rulebook/authoring/proposals.html", context)


@require_POST
@keeps_typing
def answer(request: HttpRequest, proposal_id: int) -> HttpResponse:
    require(request.user, "rulebook.write_edition")
    proposal, typed = (
        get_object_or_404(in_open_books(request.user, Proposal.objects.all(), "rule__book"), pk=proposal_id),
        request.POST,
    )
    draft_id = whole_number(typed.get("draft"))
    into = get_object_or_404(proposal.rule.book.editions, pk=draft_id) if draft_id else None
    answer_proposal(proposal, accept="accept" in typed, answer=typed.get("answer", ""), by=request.user, into=into)
    messages.success(request, _("The proposer can now see your answer."))
    return redirect("proposals")
