from django.urls import path

from rulebook.views.authoring import chapter_changes, chapter_page, writing

urlpatterns = [
    path("drafts/<int:edition_id>/write/", chapter_page.edit_chapter, name="edit_chapter"),
    path("drafts/<int:edition_id>/write/<int:rule_id>", chapter_page.edit_chapter, name="edit_chapter"),
    path("drafts/<int:edition_id>/write/findings", chapter_page.findings),
    path("drafts/<int:edition_id>/write/offer", chapter_changes.offer),
    path("drafts/<int:edition_id>/write/save", chapter_changes.save),
    path("drafts/<int:edition_id>/write/numbers", chapter_changes.new_numbers),
    path("drafts/<int:edition_id>/write/reshape", chapter_changes.reshape),
    path("drafts/<int:edition_id>/write/document", writing.as_document),
    path("drafts/<int:edition_id>/write/markdown", writing.as_markdown),
    path("drafts/<int:edition_id>/write/paste", writing.paste),
    path("drafts/<int:edition_id>/write/decision", writing.decision),
]
