from allauth.mfa.totp.internal.auth import TOTP
from django.contrib.auth.models import User

STAFF = {"reader", "issuer", "author", "approver", "manager", "administrator"}

SECTION = "accounts"
LINES = [
    ({"administrator"}, "/status/"),
    ({"administrator"}, "/accounts/rules/"),
    *((STAFF, f"/accounts/second-factor/{page}") for page in ("", "app/", "passkey/")),
    (STAFF, "/accounts/second-factor/codes/", {}),
    (STAFF, "/accounts/login/second-step/"),
    (set(), "/accounts/second-factor/{factor}/remove", {}),  # someone else's
    (set(), "/accounts/oidc/"),  # this site has no provider
    (set(), "/accounts/oidc/callback/"),
]


def more_names(names, visitors):
    owner = User.objects.create_user("guarded")
    return {"factor": TOTP.activate(owner, "A" * 32).instance.pk}
