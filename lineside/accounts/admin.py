"""Django's admin, for accounts only. People are deactivated and never deleted, since the record names them."""

from typing import Any

from axes.utils import reset as unlock
from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple, ModelMultipleChoiceField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from lineside.accounts.gate import standing_of
from lineside.accounts.signing_in import SignOut
from lineside.models import Safeguard
from rulebook.access import require_account
from rulebook.languages.groups import group_name
from rulebook.models import Staff
from rulebook.refusals import Refused
from rulebook.rights.recording import note_groups, refuse_to_lose_last_administrator
from rulebook.search.names import named

LABELS = {"roles": _("Roles"), "areas": _("Areas"), "needs_briefings": _("Needs briefings")}


class AccountsSite(admin.AdminSite):
    site_header = site_title = _("Lineside accounts")
    enable_nav_sidebar = False
    final_catch_all_view = False

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("auth.change_user")

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """There is one sign-in page, to which this sends a stranger."""
        if not self.has_permission(request):
            raise PermissionDenied
        return self.index(request)

    def logout(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return SignOut.as_view()(request)

    def index(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("admin:auth_user_changelist")


class GroupsField(ModelMultipleChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return group_name(obj.name)


class NamedFilter(admin.RelatedFieldListFilter):
    def __init__(self, field: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(field, *args, **kwargs)
        self.title = LABELS.get(field.name, self.title)

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        choices = super().field_choices(field, request, model_admin)
        return [(pk, group_name(str(name))) for pk, name in choices] if field.name == "groups" else choices


class TickedLists(admin.options.BaseModelAdmin):
    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest, **kwargs: Any
    ) -> ModelMultipleChoiceField | None:
        kind = {"form_class": GroupsField} if db_field.name == "groups" else {}
        return super().formfield_for_manytomany(db_field, request, widget=CheckboxSelectMultiple, **kind, **kwargs)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        label = {"label": LABELS[db_field.name]} if db_field.name in LABELS else {}
        return super().formfield_for_dbfield(db_field, request, **label, **kwargs)


class StaffInline(TickedLists, admin.StackedInline):
    model = Staff
    can_delete = False
    verbose_name_plural = verbose_name = _("Roles and areas")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("auth.change_user")

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request)


class AccountAdmin(TickedLists, UserAdmin):
    # Superuser status and single permissions are in no form, so that nobody can grant more than the groups hold.
    fieldsets = (
        (None, {"fields": ("username", "password", "first_name", "last_name", "email")}),
        (_("Access"), {"fields": ("is_active", "groups", "last_login", "second_factor", "outside_identity")}),
    )
    add_fieldsets = (
        (None, {"fields": ("username", "first_name", "last_name", "email", "groups")}),
        (_("Password"), {"fields": ("usable_password", "password1", "password2")}),
    )
    inlines = [StaffInline]
    filter_horizontal = ()
    list_display = ("username", "first_name", "last_name", "email", "is_active")
    list_filter = ("is_active", *((name, NamedFilter) for name in ("groups", "staff__roles", "staff__areas")))
    actions = ["unlock_sign_in", "reset_second_factor", "detach_identity", "deactivate"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        """Whoever could set a superuser's password would be one."""
        users = super().get_queryset(request)
        return users if request.user.is_superuser else users.filter(is_superuser=False)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return queryset.filter(named(search_term, *self.get_search_fields(request))), False

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        if obj is None:
            return ()
        # The record knows people by their user name; and the last administrator must not shut themselves out.
        fixed = ("username", "last_login", "second_factor", "outside_identity")
        return (*fixed, "is_active") if obj == request.user else fixed

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        person, before = form.instance, set(form.instance.groups.values_list("pk", flat=True))
        try:
            refuse_to_lose_last_administrator(person, form.cleaned_data["groups"])
        except Refused as refusal:
            del form.cleaned_data["groups"]  # they stay as they are, and the rest is saved
            self.message_user(request, f"{_('The groups were not changed.')} {refusal}", messages.ERROR)
        super().save_related(request, form, formsets, change)
        note_groups(person, before, by=require_account(request.user))

    @admin.display(description=_("Second factor"))
    def second_factor(self, user: User) -> Any:
        standing = standing_of(user)
        if standing.has_factor:
            return _("In use")
        return _("Required, and not set up yet") if standing.must_have_factor else _("Not set up")

    @admin.display(description=_("Single sign-on"))
    def outside_identity(self, user: Any) -> Any:
        return "; ".join(f"{one.uid} ({one.provider})" for one in user.socialaccount_set.all()) or _("Not joined")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.action(description=_("Unlock after wrong passwords or codes"), permissions=["change"])
    def unlock_sign_in(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            unlock(username=user.username)
        Safeguard.objects.filter(user__in=users).update(wrong_guesses=0)
        self.message_user(request, _("They can try to sign in again."))

    @admin.action(description=_("Reset the second factor"), permissions=["change"])
    def reset_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        from lineside.accounts.factors.keeping import reset_second_factor  # commands load this file without allauth

        with transaction.atomic():
            for user in users:
                reset_second_factor(user, by=request.user)
        self.message_user(request, _("They are signed out everywhere, and can set up a new second factor."))

    @admin.action(description=_("Detach from single sign-on"), permissions=["change"])
    def detach_identity(self, request: HttpRequest, users: QuerySet[User]) -> None:
        from lineside.accounts.provider.joining import detach

        count = sum(detach(user, by=request.user) for user in users)
        self.message_user(request, _("Accounts detached: %(count)d.") % {"count": count})

    @admin.action(description=_("Deactivate (they stay in the record)"), permissions=["change"])
    def deactivate(self, request: HttpRequest, users: QuerySet[User]) -> None:
        leaving = list(users.filter(is_active=True).exclude(username=request.user.get_username()))
        for user in leaving:
            user.is_active = False
            user.save(update_fields=["is_active"])
            self.log_change(request, user, "Deactivated.")
        self.message_user(request, _("Accounts deactivated: %(count)d.") % {"count": len(leaving)})


site = AccountsSite()
site.register(User, AccountAdmin)
