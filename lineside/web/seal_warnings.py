"""Whatever drew on altered text says so: a page gets a warning, and anything that cannot show one is refused."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from lineside.web.errors import refusal
from lineside.web.headers import View
from rulebook.access import may_read
from rulebook.integrity.noticing import Altered, Noticed, noticing

HEADER = "Lineside-Seal"
MAIN = b"<main "


def seal_warnings(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        with noticing(lambda edition: may_read(request.user, edition)) as found:
            response = get_response(request)
        if not (found.editions or found.has_forms):
            return response
        if _is_html(response):
            _warn(response, found)
        elif found.editions and request.method in ("GET", "HEAD") and response.status_code == 200:
            response = _refusal(request, response, found)
        response[HEADER] = "mismatch"
        return response

    return middleware


def _is_html(response: HttpResponse) -> bool:
    is_plain = not response.streaming and not response.has_header("Content-Encoding")
    return is_plain and response.get("Content-Type", "").startswith("text/html") and bool(response.content)


def _warn(response: HttpResponse, found: Noticed) -> None:
    """It is put in last, as a page may load an edition while it is being rendered, or come from a cache."""
    is_page = MAIN in response.content
    if is_page or found.editions:  # the parts of pages that show forms have their own badges
        context = {"editions": ", ".join(filter(None, found.editions.values())), "has_forms": found.has_forms}
        warning = render_to_string("rulebook/seal_warning.html", context).encode()
        response.content = response.content.replace(MAIN, warning + MAIN, 1) if is_page else warning + response.content


def _refusal(request: HttpRequest, response: HttpResponse, found: Noticed) -> HttpResponse:
    reason = str(Altered(list(found.editions.values())))
    if response.get("Content-Type", "").startswith("application/json"):
        return JsonResponse({"detail": reason}, status=409)
    return refusal(request, reason, 400)
