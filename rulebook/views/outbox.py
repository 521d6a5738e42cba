"""The administrator's view of the mail."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from rulebook.access import require
from rulebook.mail import mail_is_set
from rulebook.models.outbox import Letter
from rulebook.outbox.posting import try_again


@require_http_methods(["GET", "HEAD", "POST"])
def outbox(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    if request.method == "POST":
        count = try_again(by=request.user)
        messages.success(request, ngettext("%d letter is tried again.", "%d letters are tried again.", count) % count)
        return redirect("outbox")
    counts = dict(Letter.objects.values_list("state").annotate(Count("pk")))
    troubled = Letter.objects.exclude(failure="").select_related("to").order_by("-pk")
    context = {
        "mail_is_set": mail_is_set(),
        "counts": [(name, counts.get(state, 0)) for state, name in Letter.State.choices],
        "page": Paginator(troubled, 100).get_page(request.GET.get("page")),
    }
    return render(request, "rulebook/outbox/outbox.html", context)
