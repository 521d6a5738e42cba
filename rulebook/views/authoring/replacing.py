"""Replacing a term through a draft."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext

from rulebook import limits
from rulebook.editing.replacing import find_occurrences, replace_term
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.views.opening import open_draft

OCCURRENCES_A_PAGE = 500


def replace(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    term, replacement = request.GET.get("term", "").strip(), request.GET.get("replacement", "")
    if max(len(term), len(replacement)) > limits.TITLE_CHARACTERS:
        raise Refused(say("A term can have at most %(limit)s characters.", limit=limits.TITLE_CHARACTERS))
    if request.method == "POST":
        ticked, stamp = set(request.POST.getlist("occurrence")), request.POST.get("stamp", "")
        try:
            count = replace_term(draft, term, replacement, ticked, by=request.user, seen_stamp=stamp)
            done = ngettext("%(count)d occurrence is replaced.", "%(count)d occurrences are replaced.", count)
            messages.success(request, done % {"count": count})
        except Refused as refusal:
            messages.error(request, str(refusal))
        return redirect(request.get_full_path())
    found = find_occurrences(draft, term, replacement) if term else []
    page = Paginator(found, OCCURRENCES_A_PAGE).get_page(request.GET.get("page"))
    context = {"draft": draft, "term": term, "replacement": replacement, "page": page, "tab": "replace"}
    return render(request, "rulebook/authoring/replace.html", context)
