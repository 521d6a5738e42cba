from django.urls import path

from rulebook.views import briefing_reports, briefings, outbox

urlpatterns = [
    path("briefings/", briefings.briefings, name="briefings"),
    path("briefings/reports/", briefing_reports.reports, name="briefing_reports"),
    path("briefings/tomorrow/", briefing_reports.tomorrow, name="briefing_tomorrow"),
    path("briefings/people/<int:user_id>/", briefing_reports.history, name="briefing_history"),
    path("briefings/people/<int:user_id>/history.pdf", briefing_reports.history_pdf, name="briefing_history_pdf"),
    path("briefings/people/<int:user_id>/<slug:key>", briefing_reports.occasion, name="briefing_occasion"),
    path("books/<str:code>/briefing", briefings.briefing, name="briefing"),
    path("books/<str:code>/briefing/report", briefing_reports.report, name="briefing_report"),
    path("outbox/", outbox.outbox, name="outbox"),
]
