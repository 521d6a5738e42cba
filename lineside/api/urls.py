"""The routes of a request to /api/. The site's own follow, so that answers can link to pages."""

from django.urls import path, re_path
from django.views.generic import RedirectView

from lineside import urls as site
from lineside.api.v1 import api
from lineside.urls import handler400, handler403, handler404, handler500

__all__ = ["handler400", "handler403", "handler404", "handler500", "urlpatterns"]

urlpatterns = [
    re_path("^api/(?:v1/?)?$", RedirectView.as_view(url="/api/v1/docs"), name="api_home"),
    path("api/v1/", api.urls),
    *site.urlpatterns,
]
