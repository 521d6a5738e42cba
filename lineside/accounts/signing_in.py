"""Signing in and out, and changing or resetting a password: Django's own views, in our pages."""

from collections.abc import Iterable
from typing import Any

from axes.utils import reset as unlock
from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.core.cache import cache
from django.core.validators import MaxLengthValidator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse_lazy
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from lineside.accounts.gate import destination_of, leading_to, owing_account
from lineside.accounts.sessions import BY_PROVIDER
from rulebook.languages.choosing import chosen_language

SECONDS_BETWEEN_RESET_MAILS = 300
SIGNED_OUT = "signed_out"  # a cookie: the provider's own session must not let the next person at this desk in


class SignInForm(AuthenticationForm):
    def clean_username(self) -> str:
        """Django only asks the browser to limit its length, and a failed name is stored and logged."""
        MaxLengthValidator(150)(name := self.cleaned_data["username"])
        return str(name)


class SignIn(views.LoginView):
    form_class = SignInForm
    template_name = "lineside/accounts/sign_in.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Every page sends a session that owes its second factor here, as it does a stranger."""
        if "again" not in request.GET and owing_account(request):
            return HttpResponseRedirect(leading_to("second_step", destination_of(request)))
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(provider=settings.LINESIDE_OIDC, **kwargs)

    def get_success_url(self) -> str:
        return destination_of(self.request)


class SignOut(views.LogoutView):
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        was_by_provider = request.session.get(BY_PROVIDER)
        response = super().post(request, *args, **kwargs)
        if was_by_provider:
            lasting = settings.SESSION_COOKIE_AGE
            response.set_cookie(SIGNED_OUT, "1", lasting, secure=request.is_secure(), httponly=True, samesite="Lax")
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
        if (
            provider := settings.LINESIDE_OIDC
        ):  # a first password would let them in after the provider has shut them out
            joined: dict[str, Any] = {"socialaccount__provider": provider.issuer}
            users = users.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX, **joined)
        return [user for user in users if cache.add(f"reset-mail-{user.pk}", True, SECONDS_BETWEEN_RESET_MAILS)]

    def send_mail(self, subject: str, body: str, context: dict[str, Any], *args: Any, **kwargs: Any) -> None:  # type: ignore[override]
        with translation.override(chosen_language(context["user"]) or translation.get_language()):
            super().send_mail(subject, body, context, *args, **kwargs)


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
