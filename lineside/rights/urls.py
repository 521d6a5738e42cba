from django.urls import path

from lineside.rights import books, people, views

urlpatterns = [
    path("", views.overview, name="rights"),
    path("people/", views.people, name="rights_people"),
    path("groups/", views.groups, name="rights_groups"),
    path("record/", views.record, name="rights_record"),
    path("books/<str:code>/", books.book_rights, name="book_rights"),
    path("people/<int:user_id>/", people.person_rights, name="person_rights"),
]
