"""How the API says no: always an object with a `detail` in plain words."""

import json
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja.errors import AuthenticationError, ValidationError
from ninja.parser import Parser

from forms.catalogue import NoSuchForm
from forms.engine.problems import FormRefused
from forms.register import NoSuchEntry
from forms.resending import KeyUsed
from lineside.web import errors

MEANINGS = {
    400: "Refused; `detail` says why",
    401: "A token is needed, or the one given is wrong or revoked",
    403: "The account or the token may not do this",
    404: "No such thing, or none that the caller may see",
    409: "The idempotency key was used for other content",
    413: "The request is too large",
    422: "A parameter or the body has the wrong form",
}
_TEXT = {"type": "string"}
_FIELD_PROBLEM = {"type": "object", "properties": {"fields": {"type": "array", "items": _TEXT}, "message": _TEXT}}
SCHEMA = {
    "type": "object",
    "required": ["detail"],
    "properties": {"detail": _TEXT, "problems": {"type": "array", "items": _FIELD_PROBLEM}},
}


class TextOnlyParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        """JSON can spell a NUL or half a character, which no database stores. Ninja answers 400 to any failure."""
        body = super().parse_body(request)
        if b"\\u0000" in json.dumps(body, ensure_ascii=False).encode().replace(b"\\\\", b""):
            raise ValueError("NUL is not text.")
        return body


def not_allowed(request: HttpRequest, error: Any) -> HttpResponse:
    if request.user.is_authenticated:
        return errors.forbidden(request, error)
    detail = "The token is wrong or revoked." if isinstance(error, AuthenticationError) else "This needs a token."
    return JsonResponse({"detail": detail}, status=401, headers={"WWW-Authenticate": "Bearer"})


def badly_filled(request: HttpRequest, error: Any) -> HttpResponse:
    problems = [{"fields": problem.keys, "message": problem.message} for problem in error.problems]
    return JsonResponse({"detail": str(error), "problems": problems}, status=400)


def malformed(request: HttpRequest, error: Any) -> HttpResponse:
    problems = [{"fields": [_field(each["loc"])], "message": each["msg"]} for each in error.errors[:20]]
    detail = " ".join(f"{problem['fields'][0]}: {problem['message']}." for problem in problems)
    return JsonResponse({"detail": detail, "problems": problems}, status=422)


def _field(place: tuple[Any, ...]) -> str:
    """Ninja puts where it was sent and the view's own name for it first."""
    return ".".join(map(str, place[2:] or (place[:1] if place[0] == "body" else place[-1:])))[:200]


HANDLERS: dict[type[Exception], Any] = {
    PermissionDenied: not_allowed,
    AuthenticationError: not_allowed,
    Http404: errors.not_found,
    NoSuchForm: errors.not_found,
    NoSuchEntry: errors.not_found,
    KeyUsed: lambda request, error: errors.refusal(request, str(error), 409),
    FormRefused: badly_filled,
    ValidationError: malformed,
}
