from django.urls import path

from rulebook.views import jobs

urlpatterns = [
    path("jobs/<uuid:job_id>/", jobs.job_page, name="job"),
    path("jobs/<uuid:job_id>/retry", jobs.job_retry, name="job_retry"),
    path("jobs/<uuid:job_id>/result", jobs.job_result, name="job_result"),
]
