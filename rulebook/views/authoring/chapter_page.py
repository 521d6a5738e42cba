"""A chapter of a draft as one page to write in, and its rules as that page's script is given them."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rulebook.branches.wording import decision_wording
from rulebook.checks.book import check_edition
from rulebook.editing.coming import coming_editions
from rulebook.editing.selection import token_of
from rulebook.editions import outline_of
from rulebook.languages.everyone import everyone_in
from rulebook.library import shelf_of
from rulebook.models import Edition, Role, RuleVersion
from rulebook.outline import Entry
from rulebook.presenting import KIND_NAMES, SYMBOL_NAMES
from rulebook.refusals import Refused
from rulebook.rights.findings import findings_for
from rulebook.views.authoring.answering import Answer, answers_script
from rulebook.views.opening import open_draft, whole_number
from rulebook.visual.documents import Node, document_of

# Named on the page, so that the browser asks for all at once and not import by import.
SCRIPTS = [
    f"js/{folder}/{name}.js"
    for folder, names in {
        "writing": "tiptap page schema markers lists tables clipboard choosing dialogs toolbar writer past",
        "chapter": "roles row desk rows keeping saving reshaping dragging controls findings undoing",
    }.items()
    for name in names.split()
]
_token_of = lru_cache(maxsize=4096)(token_of)  # an outline's entries never change


@require_safe
def edit_chapter(request: HttpRequest, edition_id: int, rule_id: int | None = None) -> HttpResponse:
    """The chapter that the rule stands in; by default the first."""
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    if draft.is_published:
        return redirect("draft", draft.pk)
    outline = outline_of(draft)
    if rule_id and rule_id not in outline.by_id:
        raise Http404(_("That rule is not in %(draft)s.") % {"draft": draft})
    wanted = [rule_id] if rule_id else [entry.rule_id for entry in outline.entries[:1]]
    state = listing(draft, wanted)
    shelf = shelf_of(draft.book)
    below = shelf.before(draft)
    context = {
        "draft": draft,
        "tab": "write",
        "state": state | {"opened": rule_id},
        "first": state["rules"][0] if state["rules"] else None,
        "scripts": SCRIPTS,
        "kinds": KIND_NAMES.items(),
        "coming": below if below and shelf.standing(below) == "future" else None,
        "decides": bool(decision_wording(draft.book.language)),
    }
    return render(request, "rulebook/authoring/chapter.html", context)


@answers_script
def findings(request: HttpRequest, draft: Edition) -> Answer:
    """The errors and warnings of the checks, for the rules that are `shown` and all under them."""
    outline = outline_of(draft)
    tops = filter(None, (outline.by_id.get(whole_number(each) or 0) for each in request.POST.getlist("shown")))
    shown = {entry.rule_id for top in tops for entry in outline.subtree(top)}
    found: dict[int, list[dict[str, str]]] = {}
    for finding in findings_for(request.user, check_edition(draft)):
        if finding.entry.rule_id in shown and finding.grade != "info":
            found.setdefault(finding.entry.rule_id, []).append({"grade": finding.grade, "message": finding.message})
    return {"findings": found}


def listing(draft: Edition, rule_ids: Collection[int]) -> dict[str, Any]:
    """The chapters that these rules stand in, whole, and the names of all."""
    chapters, wanted = outline_of(draft).chapters(), set(rule_ids)
    shown = [entry for chapter in chapters if any(e.rule_id in wanted for e in chapter) for entry in chapter]
    names = [(chapter[0].rule_id, chapter[0].content) for chapter in chapters]
    return {
        "rules": _rules(draft, shown),
        "chapters": [{"id": pk, "number": top.number, "name": top.title or top.name} for pk, top in names],
        "roles": known_roles(draft),
    }


def known_roles(draft: Edition) -> list[dict[str, Any]]:
    roles = [{"name": role.name, "aliases": role.aliases, "hue": role.pk % 12} for role in Role.objects.all()]
    return [*roles, {"name": everyone_in(draft.book.language), "aliases": ["All"], "hue": "all"}]


def stored_rule(draft: Edition, version: RuleVersion) -> dict[str, Any]:
    """Without its depth, which only the outline knows."""
    entry = Entry(version.rule_id, version.content, edition_id=version.edition_id)
    return _rule(draft, entry, version.token)


@lru_cache(maxsize=4096)
def _document_of(text: str) -> Node | None:
    """A text that is too much for the visual editor can still be edited as Markdown."""
    try:
        return document_of(text)
    except Refused:
        return None


def _rules(draft: Edition, entries: Iterable[Entry]) -> list[dict[str, Any]]:
    coming = coming_editions(draft)
    return [_rule(draft, e, _token_of(e)) | {"depth": e.depth, "coming": coming.get(e.rule_id, "")} for e in entries]


def _rule(draft: Edition, entry: Entry, token: str) -> dict[str, Any]:
    content = entry.content
    return {
        "id": entry.rule_id,
        "seen": token,
        **{name: getattr(content, name) for name in ("number", "kind", "title", "text", "deleted")},
        "roles": content.roles,
        "document": _document_of(content.text),
        "symbol": str(SYMBOL_NAMES.get(content.symbol, "")),
        "local": f"{content.local.book} {content.local.number}" if content.local else "",
        "changed": entry.edition_id == draft.pk,
    }
