"""Choosing between a draft's version of a rule and the one published in the meantime."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from rulebook.editing.conflicts import Conflict, conflicts_in, resolve_conflict
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused
from rulebook.timeline import difference_between
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import open_draft, whole_number

CONFLICTS_A_PAGE = 30


@keeps_typing
def conflicts(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    found, error = [] if draft.is_published else conflicts_in(draft), ""
    rule_id = whole_number(request.POST.get("rule"))
    if request.method == "POST":
        chosen = next((conflict for conflict in found if conflict.ours.rule_id == rule_id), None)
        if chosen is None:
            raise Refused(say("Someone has chosen for that rule already."))
        try:
            _resolve(request, draft, chosen)
        except Refused as refusal:
            error = str(refusal)
        else:
            messages.success(request, _("Your choice is saved."))
            return redirect("conflicts" if len(found) > 1 else "draft", draft.pk)
    shown = [
        {
            "conflict": conflict,
            "base": conflict.base and difference_between(draft.book, conflict.base, conflict.base),
            "theirs": conflict.theirs and difference_between(draft.book, conflict.base, conflict.theirs),
            "ours": difference_between(draft.book, conflict.base, conflict.ours),
            "both": conflict.both_texts,
            "typed": request.POST.get("text") if conflict.ours.rule_id == rule_id else None,
        }
        for conflict in found[:CONFLICTS_A_PAGE]
    ]
    context = {"draft": draft, "shown": shown, "count": len(found), "error": error}
    return render(request, "rulebook/authoring/conflicts.html", context, status=400 if error else 200)


def _resolve(request: HttpRequest, draft: Edition, conflict: Conflict) -> None:
    rule_id, seen, keep = conflict.ours.rule_id, request.POST.get("seen", ""), request.POST.get("keep")
    if keep == "merged":
        resolve_conflict(draft, rule_id, conflict.merged(request.POST.get("text", "")), by=request.user, seen=seen)
    elif keep == "ours" or keep == "theirs":
        resolve_conflict(draft, rule_id, "ours" if keep == "ours" else "theirs", by=request.user, seen=seen)
    else:
        raise Refused(say("Choose which version stands."))
