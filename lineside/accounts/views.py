"""The signed-in person's own page, and their API tokens."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from lineside.accounts.places import places_for
from lineside.accounts.tokens import create_token, live_tokens, revoke_token
from rulebook.access import require_account
from rulebook.models import Area, Role
from rulebook.refusals import Refused


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    user = require_account(request.user)
    context = {
        "roles": Role.objects.filter(staff=user.pk),
        "areas": Area.objects.filter(staff=user.pk),
        "groups": user.groups.order_by("name"),
        "places": places_for(user),
    }
    return render(request, "lineside/accounts/account.html", context)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def tokens(request: HttpRequest) -> HttpResponse:
    context: dict[str, object] = {"tokens": live_tokens(request.user)}
    if request.method == "POST":
        try:
            name, may_write = request.POST.get("name", ""), "may_write" in request.POST
            context["secret"] = create_token(name, may_write=may_write, by=request.user)
        except Refused as refusal:
            context["refusal"] = refusal
    return render(request, "lineside/accounts/tokens.html", context, status=400 if "refusal" in context else 200)


@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    if not revoke_token(token_id, by=request.user):
        raise Http404(_("You have no such token, or it is revoked already."))
    messages.success(request, _("The token is revoked."))
    return redirect("tokens")
