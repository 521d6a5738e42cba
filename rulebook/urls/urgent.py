from django.urls import path

from rulebook.views import urgent

urlpatterns = [
    path("books/<str:code>/urgent-amendment", urgent.start, name="start_amendment"),
    path("drafts/<int:edition_id>/urgent", urgent.convert, name="make_urgent"),
    path("drafts/<int:edition_id>/settle", urgent.settle, name="settle_clash"),
]
