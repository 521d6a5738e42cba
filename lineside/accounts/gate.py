"""The one place that enforces the second factor: a session that owes it is a stranger's, on every page."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.contrib import auth
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.middleware import AuthenticationMiddleware
from django.contrib.auth.models import AnonymousUser, User
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.http import url_has_allowed_host_and_scheme

from lineside.accounts.sessions import HAS_PASSED, RESETS

BACKEND, FORMER_BACKEND = "lineside.accounts.gate.Accounts", "django.contrib.auth.backends.ModelBackend"
# Every signed-in page asks, so it is one query, and ready written. Any account is a reader, and a superuser is all.
ACCOUNT = """
    SELECT auth_user.*,
        EXISTS (SELECT 1 FROM mfa_authenticator WHERE user_id = auth_user.id) AS has_factor,
        EXISTS (
            SELECT 1 FROM lineside_guardedgroup JOIN auth_group ON auth_group.id = lineside_guardedgroup.group_id
            WHERE auth_user.is_superuser OR auth_group.name = 'reader'
                OR auth_group.id IN (SELECT group_id FROM auth_user_groups WHERE user_id = auth_user.id)
        ) AS must_have_factor,
        COALESCE((SELECT resets FROM lineside_safeguard WHERE user_id = auth_user.id), 0) AS factor_resets
    FROM auth_user WHERE id = %s
"""
# Django builds two querysets for this, which take a fifth of a rule's page.
PERMISSIONS = """
    SELECT app_label, codename FROM auth_permission JOIN django_content_type ON django_content_type.id = content_type_id
    WHERE auth_permission.id IN (
        SELECT permission_id FROM auth_user_user_permissions WHERE user_id = %s
        UNION SELECT permission_id FROM auth_group_permissions JOIN auth_user_groups USING (group_id) WHERE user_id = %s
    )
"""


class Standing(NamedTuple):
    has_factor: bool
    must_have_factor: bool
    resets: int


class Accounts(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        user = _load(user_id)
        return user if user and self.user_can_authenticate(user) else None

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        if obj is None and user_obj.is_active and not user_obj.is_superuser and not hasattr(user_obj, "_perm_cache"):
            with connection.cursor() as cursor:
                cursor.execute(PERMISSIONS, [user_obj.pk] * 2)
                user_obj._perm_cache = {f"{app}.{name}" for app, name in cursor.fetchall()}
        return super().get_all_permissions(user_obj, obj)


class Gate(AuthenticationMiddleware):
    def process_request(self, request: HttpRequest) -> None:
        vars(request)["user"] = SimpleLazyObject(lambda: _admitted(request))

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """Whichever page signed them in, the second step comes before where it sends them."""
        if "has_just_signed_in" in vars(request) and "Location" in response and owing_account(request):
            response["Location"] = leading_to("second_step", response["Location"])
        return response


def standing_of(user: User) -> Standing:
    found: Any = user if hasattr(user, "has_factor") else _load(user.pk)
    return Standing(bool(found.has_factor), bool(found.must_have_factor), found.factor_resets)


def owing_account(request: HttpRequest) -> User | None:
    """The account that this session is signed in to, but for its second factor."""
    user = _account_of(request)
    return user if user and _owes(request, user) else None


def leading_to(route: str, destination: str, **query: str) -> str:
    return f"{reverse(route)}?{urlencode({'next': destination, **query}, safe='/')}"


def destination_of(request: HttpRequest, default: str = "/") -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(wanted, {request.get_host()}, request.is_secure())
    # The masthead's link comes back to where it was clicked, which makes no sense on these pages.
    ways_in = ("/accounts/login/", "/accounts/reset/", "/accounts/oidc/", "/invitation/")
    return wanted if is_ours and wanted.isprintable() and not wanted.startswith(ways_in) else default


def _load(user_id: int) -> User | None:
    return next(iter(User.objects.raw(ACCOUNT, [user_id])), None)


def _admitted(request: HttpRequest) -> User | AnonymousUser:
    user = _account_of(request)
    return user if user and not _owes(request, user) else AnonymousUser()


def _account_of(request: HttpRequest) -> User | None:
    if request.session.get(auth.BACKEND_SESSION_KEY) == FORMER_BACKEND:
        request.session[auth.BACKEND_SESSION_KEY] = BACKEND
    if not isinstance(user := auth.get_user(request), User):
        return None
    if standing_of(user).resets != request.session.get(RESETS, 0):
        request.session.flush()
        return None
    return user


def _owes(request: HttpRequest, user: User) -> bool:
    standing = standing_of(user)
    return (standing.has_factor or standing.must_have_factor) and not request.session.get(HAS_PASSED)
