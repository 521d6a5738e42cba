from django.urls import path

from rulebook.views import late_notices

urlpatterns = [
    path("late-notices/", late_notices.notices, name="late_notices"),
    path("late-notices/new", late_notices.write, name="write_late_notice"),
    path("late-notices/<int:notice_id>/", late_notices.notice, name="late_notice"),
    path("late-notices/<int:notice_id>/edit", late_notices.write, name="edit_late_notice"),
    path("late-notices/<int:notice_id>/proposed.pdf", late_notices.proposed_pdf, name="proposed_notice_pdf"),
]
