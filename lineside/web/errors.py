"""What people see when a request cannot be answered. The API gets the same words as JSON."""

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import Resolver404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from lineside.web.routing import is_for_api

HEADINGS = {
    400: gettext_lazy("That could not be done"),
    403: gettext_lazy("Not allowed"),
    404: gettext_lazy("Not found"),
    413: gettext_lazy("Too large"),
    429: gettext_lazy("Too many attempts"),
    500: gettext_lazy("Something went wrong"),
    503: gettext_lazy("The database did not answer"),
}


def refusal(request: HttpRequest, reason: str, status: int) -> HttpResponse:
    if is_for_api(request):
        return JsonResponse({"detail": reason}, status=status)
    context = {"heading": HEADINGS[status], "reason": reason, "status": status}
    if status >= 500:  # without the request, as finding out who is signed in needs the database
        return HttpResponse(render_to_string("lineside/refused.html", context), status=status)
    return render(request, "lineside/refused.html", context, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        return refusal(request, _("This site does not answer to that name. Its operator can set LINESIDE_URL."), 400)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return refusal(request, _("What you sent is more than one form may hold."), 413)
    return refusal(request, _("The request could not be read."), 400)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, str(exception) or _("Your account is not allowed to do this."), 403)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    # The router's message lists our routes, and that of `get_object_or_404` names a model.
    is_ours = not isinstance(exception, Resolver404) and not str(exception).endswith("matches the given query.")
    return refusal(request, (is_ours and str(exception)) or _("There is nothing at this address."), 404)


def server_error(request: HttpRequest) -> HttpResponse:
    return refusal(
        request, _("The fault is in Lineside, and is in its log. Check whether your last step took effect."), 500
    )


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _(
        "Nothing was saved: the page was opened before your last sign-in, or this browser refuses cookies. "
        "Go back, copy what you typed, and load the page again."
    )
    return refusal(request, advice, 403)
