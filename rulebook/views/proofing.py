"""The proofing page: an import's source beside its rules, from doubt to doubt."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from rulebook.access import may, require
from rulebook.content import IMAGE_ADDRESS
from rulebook.editing.doubts import sources_of
from rulebook.editing.joining import next_rule
from rulebook.editing.rules import NumberTaken
from rulebook.editing.selection import token_of
from rulebook.editions import outline_of
from rulebook.importing.causes import LISTED_A_GROUP, group_key, group_name, grouped
from rulebook.models import Edition, Role
from rulebook.models.imports import KeptDoubt, SourcePdf
from rulebook.outline import Entry, Outline
from rulebook.presenting import KIND_NAMES, role_tags
from rulebook.proofing.cut_points import cut_points
from rulebook.proofing.offers import offered_roles, place_of_number
from rulebook.proofing.pages import page_as_png
from rulebook.proofing.rounds import SETTLED, Round, in_reading_order
from rulebook.proofing.source import excerpt_for
from rulebook.refusals import Refused
from rulebook.text.render import render_text
from rulebook.views.opening import open_draft, whole_number
from rulebook.views.proofing_steps import Done, take_step

WRITE = "rulebook.write_edition"
RULES_BEFORE, RULES_AFTER = 8, 24


def proof(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft, refusal = open_draft(request, edition_id), None
    if request.method == "POST":
        require(request.user, WRITE, draft.book)
        try:
            done = take_step(request, draft)
        except Refused as refused:
            draft, refusal = open_draft(request, edition_id), refused
        else:
            messages.success(request, done.message)
            return redirect(request.path + _after(done, request, draft))
    going = _round(request, draft)
    doubt, entry, error = _chosen(request, going)
    before, after = going.around(doubt, entry.index if entry else 0)
    may_edit = may(request.user, WRITE, draft.book) and not draft.is_published
    still_open = [each for each in going.doubts if each.is_open]
    context = {
        "draft": draft,
        "tab": "proof",
        "language": draft.book.language,
        "error": str(refusal or error),
        "is_number_taken": isinstance(refusal, NumberTaken),
        "typed": request.POST,
        "may_edit": may_edit,
        "like": going.like,
        "here": _query(like=going.like, doubt=doubt and doubt.key, rule=entry and entry.rule_id),
        "rule_link": _query(like=going.like, doubt=doubt and doubt.key) + "&rule=",
        "groups": grouped(still_open),
        "total": len(going.doubts),
        "open": len(still_open),
        "settled": len(going.doubts) - len(still_open),
        "stop": going.stops.index(doubt) + 1 if doubt in going.stops else 0,
        "stops": len(going.stops),
        "previous_doubt": before and _query(like=going.like, doubt=before.key),
        "next_doubt": after and _query(like=going.like, doubt=after.key),
        "entry": entry,
        **(_doubt(doubt, going) if doubt else {}),
        **(_rules(draft, going, entry) if entry else {}),
        **(_tools(going.outline, entry) if entry and may_edit and not entry.content.deleted else {}),
        **_source(request, draft, going.outline, entry, doubt),
    }
    return render(request, "rulebook/proofing/proof.html", context, status=400 if refusal else 200)


def page_picture(request: HttpRequest, edition_id: int, pdf_id: int, number: int) -> HttpResponse:
    read_at = dict(sources_of(open_draft(request, edition_id)).values_list("pk", "at"))
    pdf = get_object_or_404(SourcePdf.objects.defer("data"), pk=pdf_id, source__in=list(read_at))
    if not 1 <= number <= pdf.pages:
        raise Http404(_("The PDF has no such page."))
    tag = f'"{read_at[pdf.source_id].timestamp()}"'
    unchanged = get_conditional_response(request, etag=tag)
    return unchanged or HttpResponse(page_as_png(bytes(pdf.data), number), "image/png", headers={"ETag": tag})


def _round(request: HttpRequest, draft: Edition) -> Round:
    """Once a group is settled, it goes on with all the others."""
    going = Round(outline_of(draft), in_reading_order(draft), request.GET.get("like", ""))
    return going if going.stops else Round(going.outline, going.doubts)


def _chosen(request: HttpRequest, going: Round) -> tuple[KeptDoubt | None, Entry | None, str]:
    """The doubt and the rule that the address asks for; by default the first of each."""
    asked, outline, error = request.GET, going.outline, ""
    doubt = next((each for each in going.doubts if each.key == asked.get("doubt")), None)
    entry = outline.by_id.get(whole_number(asked.get("rule")) or 0)
    if (number := asked.get("find", "").strip()) and not (entry := outline.find(number)):
        error = _("There is no rule %s.") % number[:60]
    if entry and not (doubt and asked.get("keep")) and not (doubt and doubt.rule_id == entry.rule_id):
        doubt = next((each for each in going.stops if each.rule_id == entry.rule_id), doubt)
    doubt = doubt or (None if entry else next(iter(going.stops), None))
    entry = entry or (outline.by_id.get(doubt.rule_id) if doubt else next(iter(outline), None))
    return doubt, entry, error


def _after(done: Done, request: HttpRequest, draft: Edition) -> str:
    going, key = _round(request, draft), request.GET.get("doubt")
    doubt = next((each for each in going.doubts if each.key == key), None)
    if done.moves_on and (following := going.around(doubt, 0)[1]):
        return _query(like=going.like, doubt=following.key)
    if done.moves_on:
        return _query(rule=doubt and doubt.rule_id)
    like = "" if going.like == SETTLED and doubt and doubt.is_open else going.like
    return _query(like=like, doubt=key, rule=done.rule_id or request.GET.get("rule"), keep=1)


def _query(**values: object) -> str:
    return "?" + urlencode({name: value for name, value in values.items() if value})


def _tokens(entries: Iterable[Entry]) -> str:
    return " ".join(f"{entry.rule_id}:{token_of(entry)}" for entry in entries)


def _doubt(doubt: KeptDoubt, going: Round) -> dict[str, Any]:
    rules = {each.rule_id: each for each in going.outline if not each.content.deleted}
    entry, key = rules.get(doubt.rule_id), group_key(doubt)
    alike = [each for each in going.doubts if each.is_open and group_key(each) == key]
    offering = [each for each in alike if offered_roles(each) and each.rule_id in rules]
    return {
        "doubt": doubt,
        "cause": group_name(doubt),
        "doubted": entry,
        "doubted_token": _tokens([entry] if entry else []),
        "offers_role": entry and offered_roles(doubt),
        "offers_number": entry and place_of_number(doubt, entry.content) is not None,
        "alike": [(each, rules.get(each.rule_id)) for each in alike[:LISTED_A_GROUP]],
        "alike_count": len(alike),
        "alike_unlisted": max(len(alike) - LISTED_A_GROUP, 0),
        "alike_keys": " ".join(each.key for each in alike),
        "offering_count": len(offering),
        "offering_keys": " ".join(each.key for each in offering),
        "offering_tokens": _tokens(rules[each.rule_id] for each in offering),
    }


def _rules(draft: Edition, going: Round, entry: Entry) -> dict[str, Any]:
    entries, doubts = going.outline.entries, defaultdict(list)
    for doubt in going.doubts:
        if doubt.is_open:
            doubts[doubt.rule_id].append(doubt)
    start, end = max(entry.index - RULES_BEFORE, 0), entry.index + RULES_AFTER + 1
    top = min(each.depth for each in entries[start:end])
    rows = [
        {
            "entry": each,
            "content": each.content,
            "depth": min(each.depth - top, 5),
            "kind": KIND_NAMES[each.content.kind],
            "roles": role_tags(each),
            "html": mark_safe(render_text(each.content.text, image_url=draft.book.image_url)),
            "token": _tokens([each]),
            "doubts": [(doubt.key, group_name(doubt)) for doubt in doubts[each.rule_id]],
        }
        for each in entries[start:end]
    ]
    return {
        "rules": rows,
        "above": going.outline.ancestors(entry),
        "previous_rule": entries[entry.index - 1] if entry.index else None,
        "next_rule": entries[entry.index + 1] if entry.index + 1 < len(entries) else None,
        "earlier": entries[max(start - RULES_AFTER, 0)] if start else None,
        "later": entries[end] if end < len(entries) else None,
    }


def _tools(outline: Outline, entry: Entry) -> dict[str, Any]:
    before = next((each for each in reversed(outline.entries[: entry.index]) if not each.content.deleted), None)
    after = next_rule(outline, entry)
    pairs = [(first, second) for first, second in ((before, entry), (entry, after)) if first and second]
    uses = Counter(role for each in outline if not each.content.deleted for role in each.content.roles)
    return {
        "token": _tokens([entry]),
        "lines": cut_points(entry.content.text),
        "joins": [(first, second, _tokens([first, second])) for first, second in pairs],
        "kinds": KIND_NAMES.items(),
        "role_uses": sorted(uses.items()),
        "role_names": Role.objects.values_list("name", flat=True),
    }


def _source(
    request: HttpRequest, draft: Edition, outline: Outline, entry: Entry | None, doubt: KeptDoubt | None
) -> dict[str, Any]:
    about = doubt if doubt and (entry is None or doubt.rule_id == entry.rule_id) else None
    excerpt = excerpt_for(draft, outline, entry, about, whole_number(request.GET.get("sheet")))
    if excerpt is None:
        return {}
    digests = {digest for piece in excerpt.pieces for digest in IMAGE_ADDRESS.findall(piece.text)}
    kept = set(draft.book.images.filter(digest__in=digests).values_list("digest", flat=True))

    def html(text: str) -> str:
        has_pictures = kept.issuperset(IMAGE_ADDRESS.findall(text))
        return mark_safe(render_text(text, image_url=draft.book.image_url if has_pictures else None))

    first, last = min(excerpt.pages, default=1), max(excerpt.pages, default=0)
    return {
        "excerpt": excerpt,
        "pieces": [(piece, html(piece.text)) for piece in excerpt.pieces],
        "previous_sheet": first - 1,
        "next_sheet": last + 1 if excerpt.pdf and last < excerpt.pdf.pages else 0,
    }
