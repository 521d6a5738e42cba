from django.urls import path

from rulebook.views import keeping

urlpatterns = [
    path("books/<str:code>/delete", keeping.delete_book, name="delete_book"),
    path("books/<str:code>/retire", keeping.retire_book, name="retire_book"),
    path("roles/<int:role_id>/merge", keeping.merge_role, name="merge_role"),
]
