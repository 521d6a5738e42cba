"""Signing in and out, and changing or resetting a password: Django's own views, in our pages."""

from collections.abc import Iterable
from typing import Any

from axes.utils import reset as unlock
from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.core.cache import cache
from django.core.validators import MaxLengthValidator
from django.http import HttpRequest, HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

SECONDS_BETWEEN_RESET_MAILS = 300


class SignInForm(AuthenticationForm):
    def clean_username(self) -> str:
        """Django only asks the browser to limit its length, and a failed name is stored and logged."""
        MaxLengthValidator(150)(name := self.cleaned_data["username"])
        return str(name)


class SignIn(views.LoginView):
    form_class = SignInForm
    template_name = "lineside/accounts/sign_in.html"

    def get_success_url(self) -> str:
        """The masthead's link comes back to where it was clicked, which makes no sense on these pages."""
        url = super().get_success_url()
        return "/" if url.startswith((self.request.path, "/accounts/reset/", "/invitation/")) else url


class SignOut(views.LogoutView):
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().post(request, *args, **kwargs)
        response["Clear-Site-Data"] = '"cache", "storage"'  # the next person on this device finds no private page
        return response


class ChangePassword(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "lineside/accounts/new_password.html"
    success_url = reverse_lazy("account")
    success_message = _("Your password is changed. Other devices have been signed out.")


class ResetForm(PasswordResetForm):
    def get_users(self, email: str) -> Iterable[User]:
        """Also those who have no password yet: this is how staff from an imported list choose their first."""
        users = User.objects.filter(email__iexact=email, is_active=True)
        return [user for user in users if cache.add(f"reset-mail-{user.pk}", True, SECONDS_BETWEEN_RESET_MAILS)]


class AskForReset(SuccessMessageMixin, views.PasswordResetView):
    form_class = ResetForm
    template_name = "lineside/accounts/forgotten.html"
    email_template_name = "lineside/accounts/reset_mail.txt"
    success_url = reverse_lazy("login")
    success_message = _("If an account has that address, a link to choose a new password is on its way.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(sends_mail=bool(settings.EMAIL_HOST), **kwargs)

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        if not settings.EMAIL_HOST:
            return self.form_invalid(form)
        self.extra_email_context = {"site_url": settings.LINESIDE_URL}  # never the Host header, which the asker sets
        return super().form_valid(form)


class ResetPassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "lineside/accounts/new_password.html"
    success_url = reverse_lazy("login")
    success_message = _("Your password is set. Sign in with it.")

    def form_valid(self, form: Any) -> HttpResponse:
        unlock(username=form.user.get_username())
        return super().form_valid(form)
