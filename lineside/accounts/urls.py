from django.urls import path

from lineside.accounts import signing_in, views
from lineside.web.lazy import lazy_view

FACTORS, PROVIDER = "lineside.accounts.factors", "lineside.accounts.provider"

urlpatterns = [
    path("", views.account, name="account"),
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("login/second-step/", lazy_view(f"{FACTORS}.views.second_step"), name="second_step"),
    path("oidc/", lazy_view(f"{PROVIDER}.views.start"), name="provider_start"),
    path("oidc/callback/", lazy_view(f"{PROVIDER}.views.callback"), name="provider_callback"),
    path("logout/", signing_in.SignOut.as_view(), name="logout"),
    path("password/", signing_in.ChangePassword.as_view(), name="password_change"),
    path("reset/", signing_in.AskForReset.as_view(), name="password_reset"),
    path("reset/<uidb64>/<token>/", signing_in.ResetPassword.as_view(), name="password_reset_confirm"),
    path("second-factor/", lazy_view(f"{FACTORS}.views.factors"), name="second_factors"),
    path("second-factor/app/", lazy_view(f"{FACTORS}.views.add_app"), name="add_app"),
    path("second-factor/passkey/", lazy_view(f"{FACTORS}.views.add_passkey"), name="add_passkey"),
    path("second-factor/codes/", lazy_view(f"{FACTORS}.views.renew_codes"), name="renew_codes"),
    path("second-factor/<int:factor_id>/remove", lazy_view(f"{FACTORS}.views.remove"), name="remove_factor"),
    path("rules/", lazy_view(f"{FACTORS}.requiring.sign_in_rules"), name="sign_in_rules"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke", views.revoke, name="token_revoke"),
]
