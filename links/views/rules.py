"""The author's pages: the rules to look at, and one rule's links."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from links.books import Library, by_id, edition_for, library, links_of, original_id
from links.clauses import clauses_in
from links.compliance.table import require_audit
from links.linking import WRITE, confirm_link, doubts_of, link_rule, remove_link, token_of
from links.models import Link
from links.queue import Item, waiting_links
from links.suggesting import suggestions
from rulebook.access import in_open_books, may, require
from rulebook.editions import outline_of
from rulebook.library import Shelf
from rulebook.models import Edition, Rule
from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.search.finding import search
from rulebook.views.opening import open_for_editors, readable_shelves, whole_number

ITEMS_A_PAGE = 25
HISTORY_SHOWN = 50


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    require_audit(request.user)
    books = by_id(readable_shelves(request.user))
    items = waiting_links(request.user, books) if may(request.user, "rulebook.see_drafts") else []
    context = {
        "page": Paginator(items, ITEMS_A_PAGE).get_page(request.GET.get("page")),
        "shelves": [shelf for shelf in books.values() if not shelf.notices_for],
    }
    return render(request, "links/overview.html", context)


def rule_links(request: HttpRequest, rule_id: int) -> HttpResponse:
    """`draft` says which wording of the rule is being linked. By default it is the one in force."""
    rule = open_for_editors(request, Rule.objects.all(), rule_id)
    books = library(request.user)
    shelf = books[rule.book_id]
    edition, entry = _wording(shelf, rule_id, whole_number(request.GET.get("draft")))
    if request.method == "POST":
        require(request.user, WRITE)
        clause = Rule.objects.filter(pk=whole_number(request.POST.get("source")) or 0, book__in=books).first()
        if not clause:
            raise Refused(_("Choose a rule to link to."))
        seen = request.POST.get("seen", "")
        link_rule(edition, rule_id, books[clause.book_id], clause.pk, by=request.user, seen=seen)
        messages.success(request, _("Linked."))
        return redirect(request.get_full_path())
    own = [link for link in links_of(shelf) if link.rule_id == rule_id and link.source_book_id in books]
    history = Link.history.filter(rule_id=rule_id, source_book__in=books).select_related("history_user", "source_book")[
        :HISTORY_SHOWN
    ]
    context = {
        "book": shelf.book,
        "edition": edition,
        "draft": None if edition.is_published else edition,
        "entry": entry,
        "items": [Item(link, shelf, books[link.source_book_id], doubts_of(link, books)) for link in own],
        "history": [(row, Item(row.instance, shelf, books[row.source_book_id], [])) for row in history],
        **_candidates(request.GET.get("q", "").strip(), entry, shelf, books, {link.source_id for link in own}),
    }
    return render(request, "links/rule.html", context)


@require_POST
def answer(request: HttpRequest, link_id: int) -> HttpResponse:
    links = in_open_books(request.user, Link.objects.all(), "source_book")
    link, reason = open_for_editors(request, links, link_id, WRITE), request.POST.get("reason", "")
    if request.POST.get("step") == "remove":
        remove_link(link, reason, by=request.user)
        messages.success(request, _("The link is removed."))
    else:
        confirm_link(link, reason, by=request.user, seen=request.POST.get("seen", ""))
        messages.success(request, _("Confirmed."))
    back = request.POST.get("next", "")
    return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "links")


def _wording(shelf: Shelf, rule_id: int, draft_id: int | None) -> tuple[Edition, Entry]:
    asked = list(shelf.book.editions.filter(pk=draft_id)) if draft_id else []
    drafts = shelf.book.editions.filter(sequence=None, versions__rule=rule_id)
    for edition in (*asked, *shelf.current_and_coming(), *filter(None, [shelf.latest()]), *drafts):
        if entry := outline_of(edition).by_id.get(rule_id):
            return edition, entry
    raise Http404(_("No edition has this rule."))


def _candidates(typed: str, entry: Entry, shelf: Shelf, books: Library, linked: set[int]) -> dict[str, Any]:
    family = original_id(shelf) or shelf.book.pk
    sources = [s for s in books.values() if not s.notices_for and family not in (s.book.pk, original_id(s))]
    found, error = [], ""
    try:
        if typed:
            readings = [Reading(s, edition, s.book.today()) for s in sources if (edition := edition_for(s))]
            hits = search(readings, typed).hits
            clauses = {clauses_in(hit.reading.outline)[hit.entry.rule_id]: hit.reading.shelf for hit in hits}
            found = [(source, clause) for clause, source in clauses.items()]
        else:
            found = suggestions(entry.content, sources, 5 + len(linked))
    except Refused as refusal:
        error = str(refusal)
    live = [(source, e, token_of(e), e.rule_id in linked) for source, e in found if not e.content.deleted]
    return {"q": typed, "search_error": error, "candidates": [each for each in live if typed or not each[3]]}
