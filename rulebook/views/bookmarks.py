"""Setting and removing a bookmark, and the list of them."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from rulebook.access import require_account
from rulebook.bookmarks import add_bookmark, remove_bookmark
from rulebook.library import Shelf
from rulebook.presenting import ShownRule, show_rules
from rulebook.reading import Reading
from rulebook.roles import own_areas
from rulebook.views.opening import open_entry, open_reading, readable_shelves


@dataclass
class Kept:
    reading: Reading
    rules: list[tuple[ShownRule, str, bool]]  # with the heading above it, and whether it applies to this person today


@require_safe
def bookmarks(request: HttpRequest) -> HttpResponse:
    user = require_account(request.user)
    rule_ids = set(user.bookmarks.values_list("rule_id", flat=True))
    book_ids = set(user.bookmarks.values_list("rule__book_id", flat=True))
    readable, areas = readable_shelves(user), own_areas(user)
    kept = [
        found for shelf in readable if shelf.book.pk in book_ids for found in _kept_in(shelf, readable, areas, rule_ids)
    ]
    return render(request, "rulebook/bookmarks/list.html", {"kept": kept})


@require_POST
def bookmark(request: HttpRequest, code: str, address: str) -> HttpResponse:
    require_account(request.user)
    reading = open_reading(request, code)
    entry = open_entry(reading, address)
    if request.POST.get("action") == "add":
        add_bookmark(reading.edition, entry.rule_id, by=request.user)
    else:
        remove_bookmark(entry.rule_id, by=request.user)
    return redirect("bookmarks" if "from_list" in request.POST else reading.url(entry))


def _kept_in(shelf: Shelf, readable: list[Shelf], areas: frozenset[str], rule_ids: set[int]) -> list[Kept]:
    """Each rule as it is in force; one that is still to come, as the latest published edition has it."""
    others, kept = tuple(other for other in readable if other is not shelf), []
    for edition in filter(None, (shelf.in_force(), shelf.latest())):
        if not rule_ids:
            break
        pin = {} if shelf.standing(edition) == "in_force" else {"edition": edition.label}
        reading = Reading(shelf, edition, shelf.book.today(), areas=areas, pin=pin, other_shelves=others)
        outline = reading.outline
        entries = sorted((outline.by_id[i] for i in rule_ids if i in outline.by_id), key=lambda entry: entry.index)
        rule_ids = rule_ids - {entry.rule_id for entry in entries}
        rules = [
            (
                rule,
                " › ".join(filter(None, (e.content.title for e in outline.ancestors(entry)))),
                reading.applies(entry),
            )
            for entry, rule in zip(entries, show_rules(reading, entries, top_level=3), strict=True)
        ]
        if rules:
            kept.append(Kept(reading, rules))
    return kept
