from django.urls import path

from procedures.views import reading, walks

urlpatterns = [
    path("books/<str:code>/procedures/", reading.index, name="procedures"),
    path("books/<str:code>/procedures/<path:address>", reading.procedure, name="procedure"),
    path("books/<str:code>/walk/<path:address>", walks.start, name="start_walk"),
    path("walks/", walks.walks, name="walks"),
    path("walks/<int:walk_id>/", walks.walk, name="walk"),
    path("walks/<int:walk_id>/log.pdf", walks.log_pdf, name="walk_pdf"),
]
