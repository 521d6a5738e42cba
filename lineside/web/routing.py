"""Keeps the API's routes apart, so that a command which only makes links need not import its libraries."""

from django.http import HttpRequest, HttpResponse

from lineside.web.headers import View

API_URLCONF = "lineside.api.urls"


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def api_routes(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if is_for_api(request):
            vars(request)["urlconf"] = API_URLCONF
        return get_response(request)

    return middleware
