from django.urls import path

from lineside.accounts import signing_in, views

urlpatterns = [
    path("", views.account, name="account"),
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", signing_in.SignOut.as_view(), name="logout"),
    path("password/", signing_in.ChangePassword.as_view(), name="password_change"),
    path("reset/", signing_in.AskForReset.as_view(), name="password_reset"),
    path("reset/<uidb64>/<token>/", signing_in.ResetPassword.as_view(), name="password_reset_confirm"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke", views.revoke, name="token_revoke"),
]
