"""Refuses what no page can use before any view sees it."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from lineside.web.errors import refusal
from lineside.web.headers import View
from rulebook import limits

REQUEST_BYTES = limits.UPLOAD_BYTES + 1024 * 1024  # an upload, and the form around it


def input_limits(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not length.isdecimal() or len(length) > 12 or int(length) > REQUEST_BYTES:
            reason = _("What you sent is too large: the limit is %(size)d MB.") % {"size": limits.UPLOAD_BYTES >> 20}
            return refusal(request, reason, 413)
        if "Transfer-Encoding" in request.headers and "Content-Length" not in request.headers:
            return refusal(request, _("What you sent came in chunks that could not be read. Send it again."), 400)
        if _holds_nul(request):
            return refusal(request, _("What you sent holds a NUL character, which is not text."), 400)
        return get_response(request)

    return middleware


def _holds_nul(request: HttpRequest) -> bool:
    """PostgreSQL can neither store nor look for one, so SQLite must not either."""
    if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
        return True
    return request.method == "POST" and any("\0" in "".join([name, *values]) for name, values in request.POST.lists())
