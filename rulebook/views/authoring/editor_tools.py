"""What the editor's script asks for while the author types."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from rulebook import limits
from rulebook.branches.flow import steps_of
from rulebook.content import Content, fold, one_line
from rulebook.editing.images import add_image
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.outline import Entry, Outline
from rulebook.presenting import text_html
from rulebook.reading import Reading
from rulebook.refusals import Refused
from rulebook.search.letters import plain
from rulebook.text.references import citing, find_references
from rulebook.text.render import plain_text
from rulebook.views.opening import open_draft, whole_number

SUGGESTIONS = 8


@require_POST
def preview(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    reading = Reading(shelf_of(draft.book), draft, draft.book.today(), pin={"edition": draft.label})
    rule_id = whole_number(request.POST.get("rule")) or 0
    try:
        content = Content(text=request.POST.get("text", "")).tidied()
    except Refused as refusal:
        return render(request, "rulebook/authoring/preview.html", {"error": str(refusal)})
    references = find_references(content.text, reading.outline, reading.outline.by_id.get(rule_id))
    context = {
        "html": text_html(reading, Entry(rule_id, content)),
        "broken": [found.typed for found in references if not found.target or found.target.content.deleted],
        "citing": [(entry, reading.url(entry)) for entry in citing(reading.outline).get(rule_id, [])],
        "language": draft.book.language,
    }
    return render(request, "rulebook/authoring/preview.html", context)


@require_safe
def suggest_references(request: HttpRequest, edition_id: int) -> JsonResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    outline = outline_of(draft)
    if "steps_near" in request.GET:
        return JsonResponse({"suggestions": _steps_near(outline, whole_number(request.GET["steps_near"]) or 0)})
    wanted = fold(request.GET.get("q", ""))
    words = plain(wanted)
    live = [e for e in outline if not e.content.deleted and (e.content.number or e.content.kind == "procedure")]
    found = [entry for entry in live if fold(entry.content.number).startswith(wanted)]
    found += [entry for entry in live if words in plain(entry.content.title)]
    found += [entry for entry in live if words in plain(entry.content.text)] if len(found) < SUGGESTIONS else []
    suggestions = [
        {"label": _label(entry), "text": _citation(entry, outline.parent(entry), draft.book.language)}
        for entry in list(dict.fromkeys(found))[:SUGGESTIONS]
    ]
    return JsonResponse({"suggestions": suggestions})


@require_POST
def upload_image(request: HttpRequest, edition_id: int) -> JsonResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    upload = request.FILES.get("image")
    try:
        image = add_image(draft.book, upload.read(limits.IMAGE_BYTES + 1) if upload else b"", by=request.user)
    except Refused as refusal:
        return JsonResponse({"error": str(refusal)}, status=400)
    return JsonResponse({"address": f"image:{image.digest}"})


def _steps_near(outline: Outline, rule_id: int) -> list[dict[str, str]]:
    """The numbered steps of the procedure that the rule stands in."""
    entry = outline.by_id.get(rule_id)
    above = [*outline.ancestors(entry), entry] if entry else []
    procedure = next((each for each in reversed(above) if each.content.kind == "procedure"), None)
    steps = steps_of(outline, procedure) if procedure else []
    return [{"label": _label(step), "number": step.content.number} for step in steps if step.content.number]


def _label(entry: Entry) -> str:
    words = entry.content.title or plain_text(entry.content.text[:400])
    return f"{entry.content.number} {one_line(words)[:80]}"


def _citation(entry: Entry, parent: Entry | None, language: str) -> str:
    """Words that the renderer will know for a reference. A bare figure needs a sign before it."""
    content = entry.content
    if content.kind == "procedure" and parent and parent.content.title and language.startswith("en"):
        return f"the procedure {parent.content.title} - {content.title}"
    return f"§ {content.number}" if content.number[:1].isdigit() else content.number
