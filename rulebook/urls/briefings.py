from django.urls import path

from rulebook.views import briefings

urlpatterns = [
    path("briefings/", briefings.briefings, name="briefings"),
    path("briefings/reports/", briefings.reports, name="briefing_reports"),
    path("books/<str:code>/briefing", briefings.briefing, name="briefing"),
    path("books/<str:code>/briefing/report", briefings.report, name="briefing_report"),
]
