from django.urls import path

from forms.views import blanks, filling, issued, posts, register, wording

urlpatterns = [
    path("", blanks.book, name="forms"),
    path("book.pdf", blanks.book_pdf, name="forms_book"),
    path("offline.json", blanks.offline_list, name="forms_offline"),
    path("live/", register.live, name="forms_live"),
    path("register/", register.register, name="register"),
    path("register.csv", register.export_csv, name="register_csv"),
    path("register.pdf", register.export_pdf, name="register_pdf"),
    path("register/<int:pk>/", issued.issued_form, name="issued_form"),
    path("register/<int:pk>.pdf", issued.issued_form_pdf, name="issued_form_pdf"),
    path("copies/", issued.copies, name="form_copies"),
    path("copies/<int:pk>/", issued.copy, name="form_copy"),
    path("copies/<int:pk>.pdf", issued.copy_pdf, name="form_copy_pdf"),
    path("posts/", posts.posts, name="form_posts"),
    path("posts/<slug:code>/", posts.posts, name="form_post"),
    path("upload/", wording.upload_definition, name="form_upload"),
    path("<slug:code>/", blanks.form_page, name="form"),
    path("<slug:code>/blank.pdf", blanks.blank, name="form_blank"),
    path("<slug:code>/fillable.pdf", blanks.blank, {"is_fillable": True}, name="form_fillable"),
    path("<slug:code>/pad.pdf", blanks.pad, name="form_pad"),
    path("<slug:code>/fill", filling.fill, name="form_fill"),
    path("<slug:code>/fill/check", filling.check_typing, name="form_fill_check"),
    path("<slug:code>/copy", filling.fill, {"is_copy": True}, name="form_keep_copy"),
    path("<slug:code>/copy/check", filling.check_typing, {"is_copy": True}, name="form_keep_copy_check"),
    path("<slug:code>/wording", wording.wording, name="form_wording"),
    path("<slug:code>/wording.csv", wording.wording_file, name="form_wording_file"),
    path("<slug:code>/definition.yaml", wording.definition_file, name="form_definition_file"),
]
