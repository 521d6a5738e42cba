from django.urls import path

from links.views import books, rules, translations

urlpatterns = [
    path("links/", rules.overview, name="links"),
    path("links/<int:link_id>/answer", rules.answer, name="answer_link"),
    path("rules/<int:rule_id>/links", rules.rule_links, name="rule_links"),
    path("books/<str:code>/links", books.book_links, name="book_links"),
    path("books/<str:code>/compliance/<str:source_code>", books.compliance, name="compliance"),
    path("books/<str:code>/in/<str:other_code>/<path:address>", translations.in_language, name="in_language"),
    path("drafts/<int:edition_id>/translate", translations.translate, name="translate"),
]
