"""The second step of signing in, and the pages on which people set their second factors up."""

from base64 import b64encode
from collections.abc import Callable
from functools import wraps
from textwrap import wrap
from typing import Any

from allauth.mfa.adapter import get_adapter
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal import auth as totp
from allauth.mfa.webauthn.internal import auth as webauthn
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from lineside.accounts.factors import checking, keeping
from lineside.accounts.gate import destination_of, leading_to, owing_account, standing_of
from lineside.accounts.sessions import APP_SECRET, is_fresh, note_second_factor
from rulebook.access import require_account
from rulebook.refusals import Refused

FEW_CODES = 3

is_form = require_http_methods(["GET", "HEAD", "POST"])


@never_cache
@sensitive_post_parameters()
@is_form
def second_step(request: HttpRequest) -> HttpResponse:
    destination = destination_of(request)
    if request.user.is_authenticated:
        return HttpResponseRedirect(destination)
    if not (user := owing_account(request)):
        return HttpResponseRedirect(leading_to("login", destination))
    if not standing_of(user).has_factor:
        return _page(request, "required", user)
    refusal = None
    if request.method == "POST":
        try:
            _check(request, user)
            return HttpResponseRedirect(destination)
        except Refused as refused:
            refusal = refused
    kinds = set(keeping.factors_of(user).values_list("type", flat=True))
    options = webauthn.begin_authentication(user) if Authenticator.Type.WEBAUTHN in kinds else None
    return _page(request, "second_step", user, refusal, has_app=Authenticator.Type.TOTP in kinds, options=options)


def _check(request: HttpRequest, user: User) -> None:
    codes_before = keeping.recovery_codes_left(user)
    if "credential" in request.POST:
        checking.check_passkey(user, request.POST["credential"])
    else:
        checking.check_code(user, request.POST.get("code", ""))
    note_second_factor(request)
    if (left := keeping.recovery_codes_left(user)) < codes_before:
        news = _(
            "That recovery code is now used up. Codes left: %(count)d. You can make new ones on your account page."
        )
        messages.warning(request, news % {"count": left})


@never_cache
@require_safe
def factors(request: HttpRequest) -> HttpResponse:
    user = require_account(request.user)
    own, left = list(keeping.factors_of(user)), keeping.recovery_codes_left(user)
    context = {
        "factors": own,
        "has_app": any(factor.type == Authenticator.Type.TOTP for factor in own),
        "is_required": standing_of(user).must_have_factor,
        "codes_left": left,
        "has_few_codes": left <= FEW_CODES,
    }
    return _page(request, "factors", user, None, **context)


def changing_factors(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For whoever has just signed in: wholly, or as far as they can while they have no second factor."""

    @never_cache
    @sensitive_post_parameters()
    @wraps(view)
    def guarded(request: HttpRequest, **route: Any) -> HttpResponse:
        owing = owing_account(request)
        user = owing if owing and not standing_of(owing).has_factor else require_account(request.user)
        if not is_fresh(request):
            messages.info(request, _("Sign in again to change your second factor."))
            back = reverse("second_factors") if request.method == "POST" else request.get_full_path()
            return HttpResponseRedirect(leading_to("login", back, again="1"))
        return view(request, user, **route)

    return guarded


@is_form
@changing_factors
def add_app(request: HttpRequest, user: User) -> HttpResponse:
    adapter, refusal = get_adapter(), None
    if APP_SECRET not in request.session:  # kept, as a phone may load the page again on coming back from the app
        request.session[APP_SECRET] = totp.generate_totp_secret()
    secret = request.session[APP_SECRET]
    if request.method == "POST":
        try:
            codes = keeping.add_app(user, secret, request.POST.get("code", ""))
            del request.session[APP_SECRET]
            return _added(request, user, codes, _("The authenticator app is set up."))
        except Refused as refused:
            refusal = refused
    link = adapter.build_totp_url(user, secret)
    picture = b64encode(adapter.build_totp_svg(link).encode()).decode()
    return _page(request, "add_app", user, refusal, key=" ".join(wrap(secret, 4)), link=link, picture=picture)


@is_form
@changing_factors
def add_passkey(request: HttpRequest, user: User) -> HttpResponse:
    refusal = None
    if request.method == "POST":
        try:
            codes = keeping.add_passkey(user, request.POST.get("name", ""), request.POST.get("credential", ""))
            return _added(request, user, codes, _("The passkey is added."))
        except Refused as refused:
            refusal = refused
    return _page(request, "add_passkey", user, refusal, options=webauthn.begin_registration(user, passwordless=False))


@require_POST
@changing_factors
def renew_codes(request: HttpRequest, user: User) -> HttpResponse:
    return _page(request, "recovery_codes", user, codes=keeping.renew_recovery_codes(user))


@require_POST
@changing_factors
def remove(request: HttpRequest, user: User, factor_id: int) -> HttpResponse:
    keeping.remove_factor(user, get_object_or_404(keeping.factors_of(user), pk=factor_id))
    messages.success(request, _("That second factor is removed."))
    return redirect("second_factors")


def _added(request: HttpRequest, user: User, codes: list[str], news: str) -> HttpResponse:
    note_second_factor(request)
    request.user = user
    messages.success(request, news)
    if codes:
        return _page(request, "recovery_codes", user, codes=codes)
    return HttpResponseRedirect(destination_of(request, reverse("second_factors")))


def _page(request: HttpRequest, name: str, user: User, refusal: Refused | None = None, **context: Any) -> HttpResponse:
    destination = destination_of(request, reverse("second_factors"))
    context |= {"account": user, "refusal": refusal, "next": destination}
    status = 429 if isinstance(refusal, checking.LockedOut) else 400 if refusal else 200
    return render(request, f"lineside/accounts/factors/{name}.html", context, status=status)
