"""The library, and a book's contents, chapters and rules."""

from functools import cache, wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from rulebook.access import may
from rulebook.chapters import (
    RULES_A_PAGE,
    cache_key,
    contents_of,
    headings_html,
    page_entries,
    page_number,
    rules_html,
    url_in_chapter,
)
from rulebook.digests import digest_of
from rulebook.editions import changes_in
from rulebook.integrity.rows import refuse_altered_picture
from rulebook.models.briefings import KeptWording
from rulebook.models.late_notices import ProposedNotice
from rulebook.reading import Reading
from rulebook.text.references import citing
from rulebook.timeline import timeline_of
from rulebook.views.opening import NothingInForce, View, open_entry, open_reading, open_shelf, readable_shelves


def book_page(view: View) -> View:
    """Hands the view its Reading. On a day when no edition is in force, says so and lists those there are."""

    @require_safe
    @wraps(view)
    def opened(request: HttpRequest, code: str, **arguments: Any) -> HttpResponse:
        try:
            reading = open_reading(request, code)
        except NothingInForce as nothing:
            context = {"shelf": nothing.shelf, "reason": str(nothing)}
            return render(request, "rulebook/reading/nothing_in_force.html", context, status=404)
        return view(request, reading, **arguments)

    return opened


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    readable = [shelf for shelf in readable_shelves(request.user) if not shelf.notices_for]
    context = {
        "shelves": [shelf for shelf in readable if not shelf.book.is_retired()],
        "retired": [shelf for shelf in readable if shelf.book.is_retired()],
    }
    return render(request, "rulebook/reading/library.html", context)


@book_page
def book(request: HttpRequest, reading: Reading) -> HttpResponse:
    if reading.shelf.notices_for and not reading.pin and request.user.is_authenticated:
        return redirect("late_notices")
    outline = reading.outline
    changes = (change for edition in reading.shelf.same_day(reading.edition) for change in changes_in(edition))
    context = {
        "reading": reading,
        "tab": "contents",
        "key": digest_of(
            [
                reading.edition.stamp,
                outline.mismatches,
                reading.book_url,
                reading.query,
                reading.book.language,
                get_language(),
            ]
        ),
        "lines": cache(lambda: [(entry, url_in_chapter(reading, entry)) for entry in contents_of(outline)]),
        "change_count": sum(change.touches(reading.role_ids) for change in changes),
        "editable": _is_editable(request, reading),
    }
    return render(request, "rulebook/reading/contents.html", context)


@book_page
def chapter(request: HttpRequest, reading: Reading, address: str) -> HttpResponse:
    outline = reading.outline
    number = page_number(outline, open_entry(reading, address))
    entries, editable = page_entries(outline, number), _is_editable(request, reading)
    before, after = page_entries(outline, number - 1), page_entries(outline, number + 1)
    context = {
        "reading": reading,
        "first": entries[0],
        "key": cache_key(reading, number, editable, request.user.is_authenticated),
        "crumbs": [(entry, url_in_chapter(reading, entry)) for entry in outline.ancestors(entries[0])],
        # The template calls these only if it has no kept copy.
        "rules": lambda: rules_html(reading, entries, editable=editable),
        "headings": lambda: headings_html(outline, number),
        "previous": before and (before[0], reading.url(before[0], "chapters")),
        "next": after and (after[0], reading.url(after[0], "chapters")),
    }
    return render(request, "rulebook/reading/chapter.html", context)


@book_page
def rule(request: HttpRequest, reading: Reading, address: str) -> HttpResponse:
    outline, entry = reading.outline, open_entry(reading, address)
    if reading.shelf.notices_for and not reading.pin and request.user.is_authenticated:
        return redirect("late_notice", get_object_or_404(ProposedNotice.objects.only("pk"), rule=entry.rule_id).pk)
    entries, number = outline.subtree(entry), entry.content.number
    steps = timeline_of(reading.shelf, entry.rule_id)
    later = [step for step in steps if (step.edition.sequence or 0) > (reading.edition.sequence or 1e9)]
    supplemented, editable = reading.supplemented(entry), _is_editable(request, reading)
    context = {
        "reading": reading,
        "entry": entry,
        "asked_for": address if address.casefold() not in (entry.address.casefold(), entry.key) else "",
        "crumbs": [(above, url_in_chapter(reading, above)) for above in outline.ancestors(entry)],
        # A book has many more single rules than the cache has room for, and they would push the chapters out.
        "key": len(entries) > 1 and cache_key(reading, entry.rule_id, editable),
        "rules": lambda: rules_html(reading, entries[:RULES_A_PAGE], editable=editable, with_first=True),
        "is_cut": len(entries) > RULES_A_PAGE,
        "is_for_others": not (entry.is_for(reading.role_ids) or entry.rule_id in reading.bound_by_original),
        "does_not_apply": not reading.applies(entry),
        "supplemented": supplemented and (supplemented, reading.url(supplemented)),
        "chapter_url": url_in_chapter(reading, entry),
        "procedure_url": entry.content.kind == "procedure" and reading.url(entry, "procedures"),
        "namesakes": [(e, reading.url(e)) for e in outline.numbered(number) if e is not entry],
        "citing": [(e, reading.url(e)) for e in citing(outline).get(entry.rule_id, [])],
        "timeline": steps,
        "threads": ()
        if reading.edition.is_published
        else reading.edition.comments.filter(rule_id=entry.rule_id, thread=None),
        "next_change": later[-1] if later else None,
        # By date, since a correction may follow on the same day; by key, since the number may change hands.
        "coming_url": later and f"{reading.book_url}rules/{entry.key}?on={later[-1].edition.valid_from}",
    }
    return render(request, "rulebook/reading/rule.html", context)


@book_page
def timeline(request: HttpRequest, reading: Reading, address: str) -> HttpResponse:
    entry = open_entry(reading, address)
    steps = timeline_of(reading.shelf, entry.rule_id)
    current = next((step.version for step in steps if step.standing != "future"), None)
    local = current.content.local if current else None
    context = {
        "reading": reading,
        "entry": entry,
        "rule_url": reading.url(entry),
        "timeline": steps,
        "in_force_id": current and current.pk,
        "is_out_of_its_dates": local and not local.applies_on(reading.book.today()),
    }
    return render(request, "rulebook/reading/timeline.html", context)


@require_safe
def image(request: HttpRequest, code: str, digest: str) -> HttpResponse:
    book = open_shelf(request, code).book
    images = book.images.filter(digest=digest)
    found = (
        images if may(request.user, "rulebook.see_drafts", book) else images.filter(published_in__isnull=False)
    ).first()
    # A picture of a withdrawn edition stays with the record of the briefings that showed it.
    if not found and request.user.is_authenticated and images.exists():
        found = images.first() if KeptWording.objects.filter(data__contains=f"image:{digest}").exists() else None
    if not found:
        raise Http404
    refuse_altered_picture(found)
    headers = {"Cache-Control": "private, max-age=86400"}
    return HttpResponse(bytes(found.data), content_type=found.content_type, headers=headers)


def _is_editable(request: HttpRequest, reading: Reading) -> bool:
    return not reading.edition.is_published and may(request.user, "rulebook.write_edition", reading.book)
