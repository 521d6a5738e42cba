"""The page on which an administrator requires a second factor of groups."""

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import Group, User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from lineside.accounts.factors.keeping import require_second_factor
from lineside.accounts.provider.placing import unknown_names
from lineside.models import GuardedGroup
from rulebook.access import require
from rulebook.languages.groups import group_name


@require_http_methods(["GET", "HEAD", "POST"])
def sign_in_rules(request: HttpRequest) -> HttpResponse:
    require(request.user, "auth.change_user")
    groups = list(Group.objects.order_by("name"))
    if request.method == "POST":
        ticked = request.POST.getlist("groups")
        require_second_factor([group for group in groups if str(group.pk) in ticked], by=request.user)
        messages.success(request, _("Saved. It holds at once, also for those who are signed in."))
        return redirect("sign_in_rules")
    guarded = set(GuardedGroup.objects.values_list("pk", flat=True))
    provider = settings.LINESIDE_OIDC
    context = {
        "groups": [_line(group) | {"is_guarded": group.pk in guarded} for group in groups],
        "provider": provider,
        "unknown_names": unknown_names(provider) if provider else [],
    }
    return render(request, "lineside/accounts/factors/rules.html", context)


def _line(group: Group) -> dict[str, object]:
    members = User.objects.filter(is_active=True, **({} if group.name == "reader" else {"groups": group}))
    ready = members.filter(pk__in=Authenticator.objects.values("user"))
    return {"group": group, "name": group_name(group.name), "members": members.count(), "ready": ready.count()}
