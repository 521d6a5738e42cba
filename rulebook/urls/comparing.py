from django.urls import path

from rulebook.views import comparing

urlpatterns = [
    path("books/<str:code>/compare/download", comparing.comparison_download, name="comparison_download"),
    path("books/<str:code>/notice", comparing.notice, name="notice"),
]
