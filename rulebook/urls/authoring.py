from django.urls import path

from rulebook.urls import writing
from rulebook.views.authoring import books, conflicts, editor, editor_tools, history, proposals, replacing, review

urlpatterns = [
    path("new-book/", books.new_book, name="new_book"),
    path("roles/", books.roles, name="roles"),
    path("books/<str:code>/settings", books.book_settings, name="book_settings"),
    path("books/<str:code>/new-draft", books.new_draft, name="new_draft"),
    path("books/<str:code>/propose/<path:address>", proposals.propose, name="propose"),
    path("proposals/", proposals.proposals, name="proposals"),
    path("proposals/<int:proposal_id>/answer", proposals.answer, name="answer_proposal"),
    path("rules/<int:rule_id>/amend", books.amend_rule, name="amend_rule"),
    path("rules/<int:rule_id>/history", history.history, name="history"),
    path("drafts/", books.drafts, name="drafts"),
    path("drafts/<int:edition_id>/", review.draft, name="draft"),
    path("drafts/<int:edition_id>/comments", review.comment, name="comment"),
    path("drafts/<int:edition_id>/details", books.draft_details, name="draft_details"),
    path("drafts/<int:edition_id>/conflicts", conflicts.conflicts, name="conflicts"),
    path("drafts/<int:edition_id>/replace", replacing.replace, name="replace"),
    path("drafts/<int:edition_id>/preview", editor_tools.preview, name="preview"),
    path("drafts/<int:edition_id>/references", editor_tools.suggest_references, name="suggest_references"),
    path("drafts/<int:edition_id>/images", editor_tools.upload_image, name="upload_image"),
    path("drafts/<int:edition_id>/rules/new", editor.add_rule, name="add_rule"),
    path("drafts/<int:edition_id>/rules/<int:rule_id>/", editor.edit_rule, name="edit_rule"),
    path("drafts/<int:edition_id>/rules/<int:rule_id>/move", editor.move_rule, name="move_rule"),
    path("drafts/<int:edition_id>/rules/<int:rule_id>/delete", editor.delete_rule, name="delete_rule"),
    path("drafts/<int:edition_id>/rules/<int:rule_id>/restore", editor.restore_rule, name="restore_rule"),
    *writing.urlpatterns,
]
