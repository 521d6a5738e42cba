from django.urls import path

from rulebook.views import changes, reading

urlpatterns = [
    path("books/", reading.library, name="library"),
    path("books/<str:code>/", reading.book, name="book"),
    path("books/<str:code>/chapters/<path:address>", reading.chapter, name="chapter"),
    path("books/<str:code>/rules/<path:address>", reading.rule, name="rule"),
    path("books/<str:code>/timeline/<path:address>", reading.timeline, name="timeline"),
    path("books/<str:code>/images/<str:digest>", reading.image, name="image"),
    path("books/<str:code>/changes", changes.changes, name="changes"),
    path("books/<str:code>/editions", changes.editions, name="editions"),
    path("books/<str:code>/compare", changes.compare, name="compare"),
]
