"""The routes of a request to /api/. The site's own follow, so that answers can link to pages."""

from lineside import urls as site
from lineside.urls import handler400, handler403, handler404, handler500

__all__ = ["handler400", "handler403", "handler404", "handler500", "urlpatterns"]

urlpatterns = [*site.urlpatterns]
