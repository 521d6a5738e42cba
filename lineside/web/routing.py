"""Keeps the API's routes apart, so that a command which only makes links need not import its libraries."""

from typing import cast

from django.http import HttpRequest, HttpResponse
from django.middleware.http import ConditionalGetMiddleware
from django.utils.cache import patch_vary_headers

from lineside.web.headers import View

API_URLCONF = "lineside.api.urls"


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def api_routes(get_response: View) -> View:
    etags = ConditionalGetMiddleware(get_response)

    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_for_api(request):
            return get_response(request)
        vars(request)["urlconf"] = API_URLCONF
        response = get_response(request)
        patch_vary_headers(response, ["Authorization"])
        return (
            cast(HttpResponse, etags.process_response(request, response)) if response.status_code == 200 else response
        )

    return middleware
