"""The exchange with the provider, through allauth: sending someone there, and learning who has come back."""

from collections.abc import Iterator
from contextlib import contextmanager
from secrets import token_urlsafe
from typing import Any

from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from requests import ConnectionError, HTTPError, RequestException, Timeout
from requests.exceptions import SSLError

from lineside.accounts.provider.claims import Claims, merged
from lineside.accounts.provider.configuration import Provider, is_protected
from rulebook.refusals import Refused


class NotSignedIn(Refused):
    """`cause` is for the log, and the message for the person."""

    def __init__(self, message: str, cause: str) -> None:
        super().__init__(message)
        self.cause = cause


class Exchange(OpenIDConnectOAuth2Adapter):
    def __init__(self, request: HttpRequest, provider: Provider) -> None:
        super().__init__(request, "oidc")
        self.ours = provider
        options = {"server_url": provider.issuer, "scope": provider.scopes, "oauth_pkce_enabled": True}
        client = {"client_id": provider.client_id, "secret": settings.LINESIDE_OIDC_CLIENT_SECRET}
        self.app = SocialApp(provider="openid_connect", provider_id="oidc", settings=options, **client)
        self.provider = OpenIDConnectProvider(request, self.app)
        self.provider.get_oauth2_adapter = lambda request: self

    def get_provider(self) -> OpenIDConnectProvider:
        return self.provider

    def get_callback_url(self, request: HttpRequest, app: SocialApp) -> str:
        return f"{settings.LINESIDE_URL}{reverse('provider_callback')}"

    def send_there(self, destination: str, *, must_ask: bool) -> HttpResponse:
        """`must_ask`: the provider is not to take its own open session for an answer."""
        nonce = token_urlsafe(24)
        asked = {"nonce": nonce} | ({"prompt": "login"} if must_ask else {})
        with self._failing_plainly():
            self._check_description()
            return self.provider.redirect(self.request, "login", destination, {"nonce": nonce}, auth_params=asked)

    def take_state(self) -> dict[str, Any]:
        """What `send_there` left in this browser's session. It serves once."""
        try:
            return dict(self.provider.unstash_redirect_state(self.request, self.request.GET.get("state", "")))
        except PermissionDenied:
            reason = _("That sign-in took too long, or began in another browser. Try again.")
            raise NotSignedIn(reason, "the state is unknown. Do people open the site at LINESIDE_URL?") from None

    def claims(self, state: dict[str, Any]) -> Claims:
        answer = self.request.GET
        if answer.get("error") == "access_denied":
            reason = _("The sign-in with %(provider)s was cancelled or refused.") % {"provider": self.ours.name}
            raise NotSignedIn(reason, f"access_denied: {answer.get('error_description', '')}")
        with self._failing_plainly():
            if "error" in answer or "code" not in answer:
                raise OAuth2Error(f"{answer.get('error', 'no code')}: {answer.get('error_description', '')}")
            self._check_description()
            client = self.get_client(self.request, self.app)
            tokens = self.get_access_token_data(self.request, self.app, client, state["pkce_code_verifier"])
            id_token = self._decode_id_token(self.app, tokens["id_token"])
            if id_token.get("nonce") != state["data"]["nonce"]:
                raise OAuth2Error("the ID token answers another request")
            has_more = "userinfo_endpoint" in self.openid_config
            userinfo = self._fetch_user_info(tokens["access_token"]) if has_more else id_token
            if userinfo["sub"] != id_token["sub"]:
                raise OAuth2Error("the user info is of someone else than the ID token")
            return merged(id_token, userinfo)

    def _check_description(self) -> None:
        """A token is believed because it comes straight from the issuer, over TLS."""
        described = self.openid_config
        if described["issuer"].rstrip("/") != self.ours.issuer:
            raise OAuth2Error(f"LINESIDE_OIDC_ISSUER is {self.ours.issuer}, but it calls itself {described['issuer']}")
        for name in ("authorization_endpoint", "token_endpoint", "userinfo_endpoint"):
            if name in described and not is_protected(described[name]):
                raise OAuth2Error(f"its {name} is not https")

    @contextmanager
    def _failing_plainly(self) -> Iterator[None]:
        try:
            yield
        except (OAuth2Error, RequestException, LookupError, TypeError, ValueError, AttributeError) as error:
            if _is_outage(error):
                reason = _("%(provider)s does not answer. Try again later, or sign in with a password if you have one.")
            else:
                reason = _(
                    "Signing in with %(provider)s did not work, and may be set up wrongly. Tell an administrator: "
                    "the cause is in the server’s log. If you have a password, it still works."
                )
            cause = f"{type(error).__name__}: {error} {error.__cause__ or ''}"
            raise NotSignedIn(reason % {"provider": self.ours.name}, cause) from error


def _is_outage(error: Exception) -> bool:
    if isinstance(error, HTTPError) and error.response is not None:
        return bool(error.response.status_code >= 500)
    return isinstance(error, ConnectionError | Timeout) and not isinstance(error, SSLError)
