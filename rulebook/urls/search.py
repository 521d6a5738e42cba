from django.urls import path

from rulebook.views import search

urlpatterns = [
    path("search/", search.search_page, name="search"),
    path("search/as-you-type", search.search_as_you_type, name="search_as_you_type"),
]
