"""A draft's own page: its changes, findings, comments and record, and the steps to publication."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rulebook import attention, review
from rulebook.checks.book import check_edition
from rulebook.checks.coverage import NOT_CHECKED
from rulebook.comparison import Change
from rulebook.editing.conflicts import conflicts_in
from rulebook.editing.drafts import discard_draft
from rulebook.editing.trail import removed_from
from rulebook.editions import changes_in
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Comment, Edition
from rulebook.presenting import show_changes
from rulebook.publishing import digest_edition, obstacles_to_publishing, publish_edition, withdraw_edition
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.rights.findings import findings_for
from rulebook.text.references import citing
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.changes import CHANGES_A_PAGE, page_of_changes
from rulebook.views.opening import open_draft, whole_number

FINDINGS_SHOWN = 200


@keeps_typing
def draft(request: HttpRequest, edition_id: int) -> HttpResponse:
    edition, error = open_draft(request, edition_id), ""
    if request.method == "POST":
        try:
            done = _take_step(request, edition)
        except Refused as refusal:
            if request.POST.get("note"):  # the form that held it may be gone from the page
                raise
            edition, error = open_draft(request, edition_id), str(refusal)
        else:
            messages.success(request, done)
            return redirect("draft", edition_id) if edition.pk else redirect("drafts")
    # Taken before the changes are read: if the draft moves meanwhile, this page's digest can approve nothing.
    digest = edition.digest if edition.is_published else digest_edition(edition)
    # An approval covers what stood there when the approver began to read.
    seen = request.GET.get("seen", digest) if "page" in request.GET else digest
    reading = Reading(shelf_of(edition.book), edition, edition.book.today(), pin={"edition": edition.label})
    context = {
        "draft": edition,
        "reading": reading,
        "tab": "review",
        "error": error,
        "digest": seen,
        "has_moved_on": seen != digest,
        "was_published": edition.events.filter(action="published").exists(),
        "states": Edition.State.choices,
        "events": edition.events.select_related("by").order_by("-pk"),
        "writers": edition.writers.all(),
        "is_own": edition.book.needs_second_person and review.was_written_by(edition, request.user),
        "may_withdraw": reading.standing == "future",
        **_changes(request, reading),
        **({} if edition.is_published else _hindrances(request, reading)),
    }
    return render(request, "rulebook/authoring/review.html", context, status=400 if error else 200)


@require_POST
@keeps_typing
def comment(request: HttpRequest, edition_id: int) -> HttpResponse:
    edition, typed = open_draft(request, edition_id), request.POST
    if thread_id := whole_number(typed.get("thread")):
        thread = get_object_or_404(edition.comments, pk=thread_id, thread=None)
        review.answer_thread(thread, typed.get("text", ""), by=request.user, resolved="resolve" in typed)
    else:
        rule_id = whole_number(typed.get("rule")) or 0
        thread = review.comment_on_rule(edition, rule_id, typed.get("text", ""), by=request.user)
    back = typed.get("next", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, None)):
        back = reverse("draft", args=[edition.pk])
    return redirect(f"{back}#thread-{thread.pk}")


def _take_step(request: HttpRequest, edition: Edition) -> str:
    by, note = request.user, request.POST.get("note", "")
    match request.POST.get("step"):
        case "submit":
            review.submit_for_review(edition, by=by)
            return _("The edition is sent for review.")
        case "request_changes":
            review.request_changes(edition, note, by=by)
            return _("The edition is back with its authors.")
        case "accept":
            review.accept_findings(edition, request.POST.getlist("finding"), note, by=by)
            return _("Your reason is on the record.")
        case "approve":
            review.approve_edition(edition, by=by, seen_digest=request.POST.get("digest", ""), note=note)
            return _("The edition is approved.")
        case "publish":
            publish_edition(edition, by=by)
            return _("The edition is published.")
        case "withdraw":
            withdraw_edition(edition, note, by=by)
            return _("The edition is withdrawn, and is a draft again.")
        case "discard":
            discard_draft(edition, by=by)
            return _("The draft is discarded.")
    raise Refused(say("Choose what to do with the edition."))


def _changes(request: HttpRequest, reading: Reading) -> dict[str, Any]:
    edition, outline = reading.edition, reading.outline
    changes, is_first = changes_in(edition), reading.shelf.before(edition) is None
    is_shown_whole = is_first and len(outline) <= CHANGES_A_PAGE
    if is_shown_whole:
        notes = {change.entry.rule_id: change.notes for change in changes}
        changes = [
            Change("deleted" if e.content.deleted else "added", None, e, notes=notes.get(e.rule_id, ()))
            for e in outline
        ]
    page, late = page_of_changes(request, changes), attention.saved_during_review(edition)
    threads: dict[int, list[Comment]] = defaultdict(list)
    for thread in (
        edition.comments.filter(thread=None).select_related("by", "resolved_by").prefetch_related("answers__by")
    ):
        threads[thread.rule_id].append(thread)
    open_threads = sum(thread.resolved_by is None for each in threads.values() for thread in each)
    reasons = dict(edition.versions.exclude(reason="").values_list("rule_id", "reason"))
    rows = [
        {
            "change": shown,
            "alerts": attention.alerts_in(shown.change, edition.book.language),
            "is_late": shown.entry.rule_id in late,
            "old_number": [(e, reading.url(e)) for e in attention.still_naming_old_number(outline, shown.change)],
            "reason": reasons.get(shown.entry.rule_id),
            "citing": [(entry, reading.url(entry)) for entry in citing(outline).get(shown.entry.rule_id, [])],
            "threads": threads.pop(shown.entry.rule_id, []),
        }
        for shown in show_changes(reading, page)
    ]
    return {
        "page": page,
        "rows": rows,
        "alerted": [row for row in rows if row["alerts"]],
        "is_first": is_first,
        "is_shown_whole": is_shown_whole,
        "late_saves": [(name, rule_id) for rule_id, name in late.items()],
        "empty_areas": [] if edition.is_published else attention.areas_without_staff(changes),
        "open_threads": open_threads,
        "other_threads": [
            (entry, entry and reading.url(entry), each)
            for rule_id, each in threads.items()
            for entry in [outline.by_id.get(rule_id)]
        ],
    }


def _hindrances(request: HttpRequest, reading: Reading) -> dict[str, Any]:
    edition = reading.edition
    findings = findings_for(request.user, check_edition(edition))
    blocking = review.blocking_findings(edition, findings)
    unchecked = [finding for finding in findings if finding.code == NOT_CHECKED]
    keys = {finding.key for finding in (*blocking, *unchecked)}
    others = sorted(
        (finding for finding in findings if finding.key not in keys), key=lambda finding: not finding.is_new
    )
    accepted = {acceptance.key: acceptance for acceptance in edition.accepted_findings.select_related("by")}
    return {
        "obstacles": obstacles_to_publishing(edition),
        "is_backdated": edition.is_imported and edition.valid_from and edition.valid_from < reading.day,
        "is_described_late": attention.described_during_review(edition),
        "removed": removed_from(edition, reading.outline),
        "has_conflicts": bool(conflicts_in(edition)),
        "blocking": [(finding, reading.url(finding.entry)) for finding in blocking[:FINDINGS_SHOWN]],
        "unchecked": unchecked,
        "blocking_count": len(blocking),
        "findings": [(f, reading.url(f.entry), accepted.get(f.key)) for f in others[:FINDINGS_SHOWN]],
        "finding_count": len(others),
        "has_new_findings": any(finding.is_new for finding in others),
    }
