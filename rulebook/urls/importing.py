from django.urls import path

from rulebook.views import importing

urlpatterns = [
    path("import/", importing.upload, name="import"),
    path("import/<uuid:pending_id>/", importing.preview, name="import_preview"),
    path("import/<uuid:pending_id>/discard", importing.discard, name="import_discard"),
]
