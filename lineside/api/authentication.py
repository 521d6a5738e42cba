"""Who is calling. The API knows tokens only, never cookies, so no other site can act through someone's browser."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from ninja.security import HttpBearer

from lineside.accounts.tokens import find_token

# For an operation that strangers may call too, as far as books are public.
TOKEN_OPTIONAL: dict[str, Any] = {"security": [{}]}


class Token(HttpBearer):
    openapi_description = "Make one on your account page, under API tokens."

    def __call__(self, request: HttpRequest) -> bool:
        """Without a token the caller is a stranger, and the operation decides. A wrong token is always refused."""
        request.user = AnonymousUser()
        # Pages remember the chosen role in the session. Here each request stands alone, and begins with every role.
        vars(request)["session"] = {"roles": []}
        return "Authorization" not in request.headers or bool(super().__call__(request))

    def authenticate(self, request: HttpRequest, token: str) -> bool:
        if not (found := find_token(token)):
            return False
        request.user = found.user
        if request.method != "GET" and not found.may_write:
            raise PermissionDenied("This token may only read.")
        return True
