"""The page on which anyone, signed in or not, chooses the interface's language."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from rulebook.languages.choosing import JUST_CHOSEN, checked_language, choose_language

COOKIES = {settings.LANGUAGE_COOKIE_NAME: timedelta(days=365), JUST_CHOSEN: timedelta(minutes=10)}


@require_http_methods(["GET", "HEAD", "POST"])
def language(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next") or request.GET.get("next", "")
    back = back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "/"
    if request.method != "POST":
        return render(request, "rulebook/language/page.html", {"back": back})
    code, response = checked_language(request.POST.get("language", "")), redirect(back)
    if isinstance(request.user, User):
        choose_language(code, by=request.user)
    for name, age in COOKIES.items():
        if code and not request.user.is_authenticated:
            response.set_cookie(name, code, age, secure=request.is_secure(), httponly=True, samesite="Lax")
        elif not code:
            response.delete_cookie(name)
    return response
