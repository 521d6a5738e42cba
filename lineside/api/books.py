"""Books, editions, rules, changes and search. Each opens the book as its page does, so access is the same."""

from dataclasses import asdict
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from lineside.api import book_schemas as schemas
from lineside.api.authentication import TOKEN_OPTIONAL
from lineside.api.paging import Page, Paging, next_page, page_of
from links.translating.elsewhere import warnings_json
from rulebook.access import may
from rulebook.comparison import Change, compare_outlines
from rulebook.editions import changes_in, outline_of
from rulebook.exporting.as_json import rule_json
from rulebook.exporting.comparisons import change_json
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Entry
from rulebook.reading import Reading, Supplement
from rulebook.search.finding import search
from rulebook.search.hits import Hit
from rulebook.views import reading as pages
from rulebook.views.opening import open_edition, open_entry, open_reading, open_shelf, readable_shelves
from rulebook.views.search import readings_to_search

Json = dict[str, Any]
PICTURE: Json = {"responses": {200: {"content": {"image/png": {}, "image/jpeg": {}}}}}

router = Router(tags=["Books"])


@router.get("/books", response=Page[schemas.BookOut], openapi_extra=TOKEN_OPTIONAL)
def list_books(request: HttpRequest, paging: Query[Paging]) -> Json:
    """Without a token, only the public ones."""
    return page_of(request, readable_shelves(request.user), paging, _book)


@router.get("/books/{code}", response=schemas.BookOut, openapi_extra=TOKEN_OPTIONAL)
def get_book(request: HttpRequest, code: str) -> Json:
    return _book(open_shelf(request, code))


@router.get("/books/{code}/editions", response=Page[schemas.EditionOut], openapi_extra=TOKEN_OPTIONAL)
def list_editions(request: HttpRequest, code: str, paging: Query[Paging]) -> Json:
    """In order of publication; then the drafts, for those who may see them."""
    shelf = open_shelf(request, code)
    sees_drafts = may(request.user, "rulebook.see_drafts", shelf.book)
    drafts = list(shelf.book.editions.filter(sequence=None).order_by("pk")) if sees_drafts else []
    return page_of(request, [*shelf.editions, *drafts], paging, lambda edition: edition_json(shelf, edition))


@router.get("/books/{code}/rules", response=schemas.Rules, openapi_extra=TOKEN_OPTIONAL)
def list_rules(request: HttpRequest, code: str, which: Query[schemas.WhichPage]) -> Json:
    """In reading order, with "Deleted" stubs, and without the local instructions that do not apply."""
    reading = open_reading(request, code)
    pin = {} if which.edition else {"on": reading.day.isoformat()}
    page = page_of(request, reading.shown(reading.outline), which, lambda entry: _read_rule(reading, entry), **pin)
    return page | {"edition": edition_json(reading.shelf, reading.edition)}


@router.get("/books/{code}/rules/{path:address}", response=schemas.OneRule, openapi_extra=TOKEN_OPTIONAL)
def get_rule(request: HttpRequest, code: str, address: str, which: Query[schemas.Which]) -> Json:
    """A former number finds the rule too."""
    reading = open_reading(request, code)
    return _read_rule(reading, open_entry(reading, address)) | {"edition": edition_json(reading.shelf, reading.edition)}


@router.get("/books/{code}/changes", response=schemas.Changes, openapi_extra=TOKEN_OPTIONAL)
def list_changes(request: HttpRequest, code: str, which: Query[schemas.WhichChanges]) -> Json:
    """What an edition changed, with redlines."""
    reading = open_reading(request, code)
    shelf, new = reading.shelf, reading.edition
    old = open_edition(request, shelf, which.old) if which.old else shelf.before(new)
    changes = compare_outlines(outline_of(old), reading.outline) if old and which.old else changes_in(new)
    touching = [change for change in changes if change.touches(reading.role_ids)]
    page = page_of(request, touching, which, partial(_change, language=new.book.language), edition=new.label)
    return page | {"old": old and edition_json(shelf, old), "new": edition_json(shelf, new)}


@router.get("/books/{code}/images/{digest}", openapi_extra=TOKEN_OPTIONAL | PICTURE)
def get_image(request: HttpRequest, code: str, digest: str) -> HttpResponse:
    return pages.image(request, code, digest)


@router.get("/search", response=schemas.Hits, openapi_extra=TOKEN_OPTIONAL)
def search_rules(request: HttpRequest, asked: Query[schemas.Search]) -> Json:
    """Best first. Drafts are never searched. While there is a next page, `count` may be too low."""
    readings = readings_to_search(request, readable_shelves(request.user))
    results, end = search(readings, asked.q, start=asked.offset, count=asked.limit), asked.offset + asked.limit
    items = [_hit(hit) for hit in results.hits]
    nearest = [_hit(hit) | {"lacking": hit.lacking} for hit in results.nearest]
    following = next_page(request, end) if results.is_more or results.total > end else None
    return {
        "count": results.total,
        "next": following,
        "items": items,
        "suggestion": results.suggestion,
        "nearest": nearest,
    }


def edition_json(shelf: Shelf, edition: Edition) -> Json:
    facts = {name: getattr(edition, name) for name in ("label", "valid_from", "summary", "digest", "published_at")}
    return facts | {"book": shelf.book.code, "standing": shelf.standing(edition)}


def _hit(hit: Hit) -> Json:
    return {
        "edition": edition_json(hit.reading.shelf, hit.reading.edition),
        "rule": _rule(hit.reading, hit.entry),
        "snippet": str(hit.snippet),
    }


def _book(shelf: Shelf) -> Json:
    editions = {"in_force": shelf.in_force(), "upcoming": shelf.upcoming()}
    return vars(shelf.book) | {name: edition and edition_json(shelf, edition) for name, edition in editions.items()}


def _rule(reading: Reading, entry: Entry) -> Json:
    return rule_json(reading.outline, entry) | {"address": entry.address, "url": reading.url(entry)}


def _read_rule(reading: Reading, entry: Entry) -> Json:
    supplements = [_supplement(reading, each) for each in reading.supplements.get(entry.rule_id, [])]
    more = {"supplements": supplements, "translation_warnings": warnings_json(reading, entry.rule_id)}
    return _rule(reading, entry) | {"applies": reading.applies(entry)} | more


def _supplement(reading: Reading, supplement: Supplement) -> Json:
    edition = supplement.edition
    shelf = next(shelf for shelf in (reading.shelf, *reading.other_shelves) if shelf.book.pk == edition.book_id)
    its_own = Reading(shelf, edition, reading.day, pin={"edition": edition.label})
    return _rule(its_own, supplement.entry) | {"book": shelf.book.code, "edition": edition.label}


def _change(change: Change, language: str) -> Json:
    return change_json(change, language) | {"notes": [asdict(note) for note in change.notes]}
