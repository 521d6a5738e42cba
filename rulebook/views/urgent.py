"""Starting an urgent amendment, and settling its clashes with later editions."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rulebook.access import require
from rulebook.editing.versions import version_in
from rulebook.urgent.amending import make_urgent, settle_clash, start_amendment
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import open_draft, open_shelf, whole_number


@require_POST
def start(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.write_edition")
    draft = start_amendment(open_shelf(request, code).book, by=request.user)
    rule_id = whole_number(request.POST.get("rule"))
    if rule_id and version_in(draft, rule_id):
        return redirect("edit_rule", draft.pk, rule_id)
    return redirect("draft", draft.pk)


@require_POST
def convert(request: HttpRequest, edition_id: int) -> HttpResponse:
    make_urgent(open_draft(request, edition_id, "rulebook.write_edition"), by=request.user)
    messages.success(request, _("The draft is an urgent amendment now."))
    return redirect("draft", edition_id)


@require_POST
@keeps_typing
def settle(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft, typed = open_draft(request, edition_id, "rulebook.write_edition"), request.POST
    settle_clash(
        draft,
        whole_number(typed.get("edition")) or 0,
        whole_number(typed.get("rule")) or 0,
        typed.get("choice", ""),
        by=request.user,
        seen=typed.get("seen", ""),
        text=typed.get("text", ""),
        number=typed.get("number", ""),
    )
    return redirect(reverse("draft", args=[edition_id]) + "#carrying")
