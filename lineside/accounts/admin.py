"""Django's admin, for accounts only. People are deactivated and never deleted, since the record names them."""

from typing import Any

from axes.utils import reset as unlock
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple, ModelMultipleChoiceField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from lineside.accounts.signing_in import SignOut
from rulebook.models import Staff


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


class TickedLists(admin.options.BaseModelAdmin):
    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest, **kwargs: Any
    ) -> ModelMultipleChoiceField | None:
        return super().formfield_for_manytomany(db_field, request, widget=CheckboxSelectMultiple, **kwargs)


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
        (_("Access"), {"fields": ("is_active", "groups", "last_login")}),
    )
    add_fieldsets = (
        (None, {"fields": ("username", "first_name", "last_name", "email", "groups")}),
        (_("Password"), {"fields": ("usable_password", "password1", "password2")}),
    )
    inlines = [StaffInline]
    filter_horizontal = ()
    list_display = ("username", "first_name", "last_name", "email", "is_active")
    list_filter = ("is_active", "groups", "staff__roles", "staff__areas")
    actions = ["unlock_sign_in", "deactivate"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        """Whoever could set a superuser's password would be one."""
        users = super().get_queryset(request)
        return users if request.user.is_superuser else users.filter(is_superuser=False)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        if obj is None:
            return ()
        # The record knows people by their user name; and the last administrator must not shut themselves out.
        return ("username", "last_login", *(("is_active",) if obj == request.user else ()))

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.action(description=_("Unlock after wrong passwords"), permissions=["change"])
    def unlock_sign_in(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            unlock(username=user.username)
        self.message_user(request, _("They can try to sign in again."))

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
