"""Every save of a rule: who, when, why, and what it changed."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from rulebook.editing.trail import saves_of
from rulebook.models import Rule
from rulebook.timeline import difference_between
from rulebook.views.opening import open_for_editors, whole_number


@require_safe
def history(request: HttpRequest, rule_id: int) -> HttpResponse:
    rule = open_for_editors(request, Rule.objects.select_related("book"), rule_id)
    saves = saves_of(rule)
    page = Paginator(saves, 50).get_page(request.GET.get("page"))
    by_id = {save.record.history_id: save for save in saves}
    old, new = (by_id.get(whole_number(request.GET.get(side))) for side in ("old", "new"))
    context = {
        "book": rule.book,
        "rule": rule,
        "name": saves[0].record.content.name if saves else rule.key,
        "saves": saves,
        "page": page,
        "shown": [(save, difference_between(rule.book, save.before, save.record)) for save in page],
        "old": old or (saves[1] if len(saves) > 1 else None),
        "new": new,
        "comparison": old and new and difference_between(rule.book, old.record, new.record),
        "drafts": rule.book.editions.filter(sequence=None).order_by("pk"),
    }
    return render(request, "rulebook/authoring/history.html", context)
