from django.conf import settings
from django.urls import include, path, re_path
from django.views.generic import RedirectView

from lineside.accounts import admin
from lineside.home import home
from lineside.record.views import audit
from lineside.web import errors
from lineside.web.health import health
from lineside.web.lazy import lazy_view

urlpatterns = [
    path("", home, name="home"),
    path("", include("rulebook.urls")),
    path("", include("procedures.urls")),
    path("", include("links.urls")),
    path("forms/", include("forms.urls")),
    path("accounts/", include("lineside.accounts.urls")),
    path("rights/", include("lineside.rights.urls")),
    path("audit/", audit, name="audit"),
    path("status/", lazy_view("lineside.upkeep.views.status"), name="status"),
    path("admin/", admin.site.urls),
    re_path("^health/?$", health, name="health"),
    path("favicon.ico", RedirectView.as_view(url=f"{settings.STATIC_URL}icon.svg"), name="favicon"),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
