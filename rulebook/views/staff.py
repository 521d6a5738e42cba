"""The staff list, loading it from a file, and invitations."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from rulebook.access import overseen, require
from rulebook.languages.saying import say
from rulebook.mail import MAIL_IS_NOT_SET, mail_is_set
from rulebook.models import Area, Role
from rulebook.refusals import Refused
from rulebook.staff import invitations
from rulebook.staff.keepers import kept_by, require_keeper
from rulebook.staff.listing import narrowed
from rulebook.staff.loading import load_staff, place_person
from rulebook.views.authoring.fields import refusals_on
from rulebook.views.opening import posted


class ListForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Staff list, as CSV or Excel (.xlsx)"))
    add_roles = forms.BooleanField(label=gettext_lazy("Allow new roles"), required=False)


class PersonForm(forms.Form):
    roles = forms.ModelMultipleChoiceField(
        Role.objects.all(),
        label=gettext_lazy("Roles"),
        help_text=gettext_lazy("With none, this person is shown every role’s rules."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    areas = forms.ModelMultipleChoiceField(
        Area.objects.all(),
        label=gettext_lazy("Areas"),
        help_text=gettext_lazy("With none, this person is shown every area’s local instructions."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    needs_no_briefings = forms.BooleanField(
        label=gettext_lazy("Needs no briefings"),
        help_text=gettext_lazy("For an office or a program’s account. It is never asked, mailed or counted."),
        required=False,
    )
    is_active = forms.BooleanField(
        label=gettext_lazy("Works here"),
        help_text=gettext_lazy("Someone who has left cannot sign in and is not outstanding. Their record stays."),
        required=False,
    )


@require_safe
def staff(request: HttpRequest) -> HttpResponse:
    require_keeper(request.user)
    people = narrowed(overseen(request.user, User.objects.order_by("username")), request.GET.dict())
    page = Paginator(people.prefetch_related("staff__roles", "staff__areas"), 100).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "roles": Role.objects.all(),
        "areas": Area.objects.all(),
        "not_joined": _invitable(request).count(),
        "mail_is_set": mail_is_set(),
    }
    return render(request, "rulebook/staff/list.html", context)


def load(request: HttpRequest) -> HttpResponse:
    _user, own_areas = require_keeper(request.user)
    form = ListForm(request.POST, request.FILES) if request.method == "POST" else ListForm()
    if own_areas is not None:
        del form.fields["add_roles"]
    context: dict[str, Any] = {"form": form, "mail_is_set": mail_is_set(), "is_trial": "trial" in request.POST}
    if form.is_valid():
        file, add_roles = form.cleaned_data["file"], form.cleaned_data.get("add_roles", False)
        try:
            context["loaded"] = load_staff(
                file.read(), file.name, by=request.user, add_roles=add_roles, dry_run=context["is_trial"]
            )
        except Refused as refusal:
            for line in str(refusal).splitlines():
                form.add_error(None, line)
    return render(request, "rulebook/staff/load.html", context, status=400 if form.errors else 200)


@never_cache
def person(request: HttpRequest, user_id: int) -> HttpResponse:
    _user, own_areas = require_keeper(request.user)
    account = get_object_or_404(overseen(request.user, User.objects.all()), pk=user_id)
    held = {"roles": Role.objects.filter(staff=user_id), "areas": Area.objects.filter(staff=user_id)}
    is_exempt = hasattr(account, "staff") and not account.staff.needs_briefings
    form = PersonForm(posted(request), initial=held | {"is_active": account.is_active, "needs_no_briefings": is_exempt})
    if own_areas is not None:
        field: Any = form.fields["areas"]
        field.queryset, field.help_text = Area.objects.filter(pk__in=own_areas), _("Their other areas stay.")
    if form.is_valid():
        with refusals_on(form):
            place_person(account, **form.cleaned_data, by=request.user)
            messages.success(request, _("%(name)s is saved.") % {"name": account.get_full_name() or account})
            return redirect("staff")
    # Whoever holds the link can take the account, so a manager only has it mailed.
    is_invited = own_areas is None and invitations.not_yet_joined().filter(pk=user_id).exists()
    context = {
        "person": account,
        "form": form,
        "may_change": kept_by(request.user).filter(pk=user_id).exists(),
        "link": is_invited and request.build_absolute_uri(invitations.invitation_path(account)),
        "days": invitations.DAYS_VALID,
        "mail_is_set": mail_is_set(),
    }
    return render(request, "rulebook/staff/person.html", context, status=400 if form.errors else 200)


@require_POST
def invite(request: HttpRequest) -> HttpResponse:
    """Fresh links for one person or for all who have not joined, by mail or as a file."""
    people = _invitable(request).order_by("username")
    if "username" in request.POST:
        people = people.filter(username=request.POST["username"])
    if "mail" not in request.POST:
        require(request.user, "rulebook.administer")
        links = invitations.invitations_as_csv(people, request.build_absolute_uri("/").rstrip("/"))
        headers = {"Content-Disposition": 'attachment; filename="invitations.csv"', "Cache-Control": "no-store"}
        return HttpResponse(links, "text/csv; charset=utf-8", headers=headers)
    if not mail_is_set():
        raise Refused(say(MAIL_IS_NOT_SET))
    user_ids = list(people.exclude(email="").values_list("pk", flat=True))
    invitations.mail_invitations(user_ids, by=request.user)
    messages.success(request, _("Invitations being mailed: %(count)d.") % {"count": len(user_ids)})
    return redirect("staff")


def _invitable(request: HttpRequest) -> QuerySet[User]:
    return invitations.not_yet_joined().filter(pk__in=kept_by(request.user))


@never_cache
def invitation(request: HttpRequest, user_id: int, token: str) -> HttpResponse:
    invited = invitations.invited_person(user_id, token)
    form = SetPasswordForm(invited, posted(request))
    form.fields["new_password1"].help_text = _("At least ten characters. A few unrelated words make a good one.")
    if form.is_valid():
        joined = invitations.accept_invitation(user_id, token, form.cleaned_data["new_password1"])
        login(request, joined, settings.AUTHENTICATION_BACKENDS[-1])
        return redirect("home")
    return render(request, "rulebook/staff/invitation.html", {"invited": invited, "form": form})
