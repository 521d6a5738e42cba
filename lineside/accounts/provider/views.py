"""The two addresses of signing in with a provider. Every failure leads to the password form, with its reason."""

import logging

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from lineside.accounts.gate import BACKEND, destination_of, leading_to
from lineside.accounts.provider.claims import meets
from lineside.accounts.provider.configuration import Provider
from lineside.accounts.provider.joining import account_for
from lineside.accounts.provider.protocol import Exchange, NotSignedIn
from lineside.accounts.sessions import BY_PROVIDER, note_second_factor
from lineside.accounts.signing_in import SIGNED_OUT

logger = logging.getLogger(__name__)


@never_cache
@require_GET  # the content security policy lets no form lead to another site
def start(request: HttpRequest) -> HttpResponse:
    destination = destination_of(request)
    must_ask = auth.SESSION_KEY in request.session or SIGNED_OUT in request.COOKIES
    try:
        return Exchange(request, _provider()).send_there(destination, must_ask=must_ask)
    except NotSignedIn as failure:
        return _back(request, failure, destination)


@never_cache
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    destination = "/"
    try:
        exchange = Exchange(request, provider := _provider())
        state = exchange.take_state()
        destination = state["next"]
        user = account_for(claims := exchange.claims(state), provider)
    except NotSignedIn as failure:
        return _back(request, failure, destination)
    auth.login(request, user, BACKEND)
    request.session[BY_PROVIDER] = True
    if provider.second_factor and meets(claims, provider.second_factor):
        note_second_factor(request)
    response = HttpResponseRedirect(destination)
    response.delete_cookie(SIGNED_OUT)
    return response


def _provider() -> Provider:
    if not settings.LINESIDE_OIDC:
        raise NotSignedIn(_("This site has no single sign-on. Use your password."), "LINESIDE_OIDC_ISSUER is not set")
    return settings.LINESIDE_OIDC


def _back(request: HttpRequest, failure: NotSignedIn, destination: str) -> HttpResponse:
    logger.warning("A sign-in with the provider failed: %r", failure.cause[:1000])
    messages.error(request, str(failure))
    return HttpResponseRedirect(leading_to("login", destination, again="1"))
