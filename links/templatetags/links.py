"""The parts of other apps' pages that are about links."""

from typing import Any

from django import template
from django.conf.locale import LANG_INFO
from django.utils.safestring import SafeString, mark_safe

from links.books import library, links_of, original_id
from links.linking import doubts_of
from links.models import Ties
from links.queue import Item
from links.translating.languages import languages_of
from rulebook.models import Book, Edition
from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.text.render import plain_text, render_text

register = template.Library()


@register.inclusion_tag("links/languages.html")
def language_bar(reading: Reading, entry: Entry | str, first: Entry | str, is_chapter: bool | str) -> dict[str, Any]:
    """`entry` is the rule that the page shows, or `first` the first of its chapter."""
    return {
        "reading": reading,
        "others": languages_of(reading),
        "is_translation": bool(original_id(reading.shelf)),
        "entry": entry or first,
        "is_chapter": bool(is_chapter or (first and not entry)),
    }


@register.inclusion_tag("links/in_editor.html", takes_context=True)
def links_in_editor(context: Any, draft: Edition, rule_id: int) -> dict[str, Any]:
    books = library(context.get("user"))
    shelf = books[draft.book_id]
    own = [link for link in links_of(shelf) if link.rule_id == rule_id and link.source_book_id in books]
    items = [Item(link, shelf, books[link.source_book_id], doubts_of(link, books)) for link in own]
    return {"draft": draft, "rule_id": rule_id, "items": items}


@register.filter
def is_translation(book: Book) -> bool:
    return Ties.objects.filter(book=book, original__isnull=False).exists()


@register.filter
def language_name(code: str) -> str:
    known: Any = LANG_INFO.get(code.lower()) or LANG_INFO.get(code.partition("-")[0]) or {}
    name = known.get("name_local", code)
    return str(name[:1].upper() + name[1:])


@register.filter
def rule_html(entry: Entry, book: Book) -> SafeString:
    return mark_safe(render_text(entry.content.text, image_url=book.image_url))


@register.filter
def gist(entry: Entry) -> str:
    words = plain_text(entry.content.text[:1500]).split()
    return " ".join(words[:40]) + (" …" if words[40:] else "")
