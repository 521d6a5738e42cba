"""A Danish of the tests' own, so that they hold however the catalogue is worded."""

import pytest
from django.utils.translation.trans_real import DjangoTranslation

from rulebook.editing.books import change_book

WORDS = {
    "Contents": "Indhold",
    "Deleted": "Strøget",
    "Definition": "Ordforklaring",
    "Precondition": "Udgangspunkt",
    "Purpose": "Hensigt",
    "System restriction": "Spærring i det tekniske system",
    "Book": "Bog",
    "Only for": "Kun til",
    "Change per %(day)s": "Pr. %(day)s ændret",
    "every area": "overalt",
    "Local instruction: %(areas)s. From %(first)s until further notice. Supplements %(book)s %(number)s.": (
        "Til %(number)s i %(book)s, fra %(first)s: %(areas)s."
    ),
    "%(edition)s has no rule %(rule)s.": "Ingen regel %(rule)s i %(edition)s.",
}


@pytest.fixture
def danish(book, monkeypatch):
    """The book, in Danish. What is returned may be reworded."""
    words = dict(WORDS)
    monkeypatch.setattr(
        DjangoTranslation, "gettext", lambda self, text: words.get(text, text) if self.language() == "da" else text
    )
    change_book(book, language="da", by=None)
    book.refresh_from_db()
    return words
