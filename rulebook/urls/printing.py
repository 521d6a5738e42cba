from django.urls import path

from rulebook.views import house_style, jobs, printing

urlpatterns = [
    path("books/<str:code>/print", printing.print_page, name="print"),
    path("books/<str:code>/print.pdf", printing.print_pdf, name="print_pdf"),
    path("books/<str:code>/download", printing.download, name="download"),
    path("house-style/", house_style.house_style_page, name="house_style"),
    path("house-style.css", house_style.stylesheet, name="house_style_css"),
    path("offline/files/house-<slug:stamp>/house-style.css", house_style.stylesheet, name="house_style_kept"),
    path("jobs/<uuid:job_id>/", jobs.job_page, name="job"),
    path("jobs/<uuid:job_id>/retry", jobs.job_retry, name="job_retry"),
    path("jobs/<uuid:job_id>/result", jobs.job_result, name="job_result"),
]
