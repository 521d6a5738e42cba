"""Version 1 of the API. Within a version, keys are only ever added."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase
from ninja.openapi.schema import OpenAPISchema

from lineside.api import acknowledgements, books, compliance, problems, register
from lineside.api.authentication import Token

DESCRIPTION = """The rulebook, its forms and their register.

Send `Authorization: Bearer TOKEN`, with a token from [your account page](/accounts/tokens/). Public books need none.
Every answer to a GET has an `ETag`: send it back in `If-None-Match` to get a 304 while nothing has changed."""


class OwnDocs(DocsBase):
    """Swagger UI from our own static files. Ninja's page would fetch it from the internet."""

    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        return render(request, "lineside/api.html", {"schema_url": self.get_openapi_url(api, kwargs)})


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        """Adds the refusals, which every operation shares."""
        schema = super().get_openapi_schema(**options)
        schema["components"]["schemas"]["Problem"] = problems.SCHEMA
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Problem"}}}
        refusals = {status: {"description": text, "content": content} for status, text in problems.MEANINGS.items()}
        for operations in schema["paths"].values():
            for operation in operations.values():
                operation["responses"] |= refusals
        return schema


api = Api(
    title="Lineside",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api",
    auth=Token(),
    docs=OwnDocs(),
    parser=problems.TextOnlyParser(),
)
for module in (books, register, acknowledgements, compliance):
    api.add_router("", module.router)
for error, handler in problems.HANDLERS.items():
    api.add_exception_handler(error, handler)
