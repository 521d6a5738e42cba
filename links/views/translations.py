"""The translator's desk, and a reader's way between the languages of a book."""

from dataclasses import replace

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from links.books import library
from links.linking import WRITE
from links.translating.desk import rows_of
from links.translating.languages import counterparts, languages_of
from links.translating.pairing import original_for, original_of, translate_rule
from rulebook.access import closed_books
from rulebook.chapters import RULES_A_PAGE, page_entries, page_number
from rulebook.content import fold
from rulebook.editing.versions import own_versions, published_versions
from rulebook.presenting import show_rules
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.views.opening import open_draft, open_entry, whole_number
from rulebook.views.reading import book_page

ROWS_A_PAGE = 20


def translate(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft, typed, error = open_draft(request, edition_id, WRITE), request.POST, ""
    if draft.is_published:
        return redirect("book_links", draft.book.code)
    sent = whole_number(typed.get("source")) or 0
    if request.method == "POST":
        title, text = typed.get("title", ""), typed.get("text", "")
        more = {name: typed.get(name, "") for name in ("seen", "seen_own", "reason")}
        try:
            translate_rule(draft, sent, title, text, by=request.user, **more)
            messages.success(request, _("Saved."))
            return redirect(request.get_full_path())
        except Refused as refusal:
            error = str(refusal)
    books = library()
    shelf = books[draft.book_id]
    original = original_of(shelf, books)
    if original.book.pk in closed_books(request.user):
        raise PermissionDenied(_("The original of this translation is closed to you. Ask an administrator."))
    edition, shows_all = original_for(draft, original), "all" in request.GET
    rows = rows_of(shelf, draft, edition)
    waiting = [row for row in rows if row.state != "done" or row.differences or row.clause.rule_id == sent]
    waiting.sort(key=lambda row: row.state == "missing")  # a wrong rule does more harm than a missing one
    page = Paginator(rows if shows_all else waiting, ROWS_A_PAGE).get_page(request.GET.get("page"))
    ids = [row.own.rule_id for row in page if row.own]
    versions = published_versions(ids, draft) | own_versions(draft, ids)
    context = {
        "draft": draft,
        "tab": "translate",
        "original": edition,
        "later": original.latest() if original.latest() != edition else None,
        "page": page,
        "rows": [(row, versions[row.own.rule_id].token if row.own else "") for row in page],
        "counts": {"waiting": len(waiting), "all": len(rows)},
        "shows_all": shows_all,
        "error": error,
        "sent": sent,
        "typed": typed,
        "is_sent_shown": any(row.clause.rule_id == sent and row.state != "deleted" for row in page),
    }
    return render(request, "links/translate.html", context, status=400 if error else 200)


@book_page
def in_language(request: HttpRequest, reading: Reading, other_code: str, address: str) -> HttpResponse:
    """The same rule in the other book. `chapter` asks for its whole chapter, and `both` for the two side by side."""
    entry = open_entry(reading, address)
    shelf = next((each for each in languages_of(reading) if fold(each.book.code) == fold(other_code)), None)
    if not shelf or not (edition := shelf.in_force(reading.day)):
        raise Http404(_("The book is not in force in that language on that day."))
    others = (reading.shelf, *(each for each in reading.other_shelves if each is not shelf))
    pin = {"on": reading.day.isoformat()} if reading.day != shelf.book.today() else {}
    other = replace(reading, shelf=shelf, edition=edition, pin=pin, other_shelves=others, role_ids=())
    same, is_chapter = counterparts(reading, other), "chapter" in request.GET
    if "both" not in request.GET:
        if found := same.get(entry.rule_id):
            return redirect(other.url(found, "chapters" if is_chapter else "rules"))
        context = {"reading": reading, "entry": entry, "other": other, "back": reading.url(entry)}
        return render(request, "links/not_translated.html", context)
    outline = reading.outline
    entries = page_entries(outline, page_number(outline, entry)) if is_chapter else outline.subtree(entry)
    entries = [entry] if not (entries := reading.shown(entries)) else entries
    shown = entries[:RULES_A_PAGE]
    theirs = {r.entry.rule_id: r for r in show_rules(other, [same[e.rule_id] for e in shown if e.rule_id in same])}
    rows = [(rule, (e := same.get(rule.entry.rule_id)) and theirs[e.rule_id]) for rule in show_rules(reading, shown)]
    context = {"reading": reading, "entry": entry, "other": other, "rows": rows, "is_cut": len(entries) > len(shown)}
    return render(request, "links/both.html", context | {"is_chapter": is_chapter, "shows_both": True})
