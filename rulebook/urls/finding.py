from django.urls import path

from rulebook.views import bookmarks, glossary

urlpatterns = [
    path("books/<str:code>/glossary", glossary.glossary, name="glossary"),
    path("books/<str:code>/definition", glossary.definition, name="definition"),
    path("books/<str:code>/bookmarks/<path:address>", bookmarks.bookmark, name="bookmark"),
    path("bookmarks/", bookmarks.bookmarks, name="bookmarks"),
]
