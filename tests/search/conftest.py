import pytest

from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish_first


@pytest.fixture
def book_of(db):
    """book_of({"1": "text"}) publishes a book that anyone may read."""

    def make(texts, code="PUB", **settings):
        book = create_book(code, by=None, **{"is_public": True} | settings)
        contents = (Content(n, **({"text": text} if isinstance(text, str) else text)) for n, text in texts.items())
        publish_first(book, [(None, content) for content in contents])
        return book

    return make


@pytest.fixture
def found(client):
    """found("words", role="all") lists the numbers on the search page, best first."""

    def numbers(typed, **asked):
        response = client.get("/search/", {"q": typed, "page": 1} | asked)
        assert response.status_code == 200
        return [hit.entry.content.number for hit in response.context["results"].hits]

    return numbers
