from django.urls import path

from rulebook.views import importing, proofing

urlpatterns = [
    path("import/", importing.upload, name="import"),
    path("import/<uuid:pending_id>/", importing.preview, name="import_preview"),
    path("import/<uuid:pending_id>/discard", importing.discard, name="import_discard"),
    path("import/<uuid:pending_id>/profile", importing.correct_profile, name="import_profile"),
    path("import/<uuid:pending_id>/profile.yaml", importing.download_profile, name="import_profile_file"),
    path("drafts/<int:edition_id>/proof", proofing.proof, name="proof"),
    path("drafts/<int:edition_id>/sources/<int:pdf_id>/<int:number>.png", proofing.page_picture, name="source_page"),
]
