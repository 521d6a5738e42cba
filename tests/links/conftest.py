"""A regulation that RB answers to, and RB in Italian."""

import pytest

from rulebook.content import Content
from rulebook.editing.books import create_book
from tests.books import publish_first
from tests.links.shorthand import link, translation_of


@pytest.fixture(autouse=True)
def today(set_clock):
    set_clock("2026-06-01")


@pytest.fixture
def regulation(book):
    """RB's OR.DEF.1 meets its 1.1."""
    regulation = create_book("REG", "A regulation", by=None)
    clauses = {
        "1.1": "Caution speed is at most 40 km/h.",
        "1.2": "The driver watches the line ahead.",
        "1.10": "=Rack lines need a second brake.",
    }
    rules = [("1", Content(number, text=text)) for number, text in clauses.items()]
    publish_first(regulation, [(None, Content("1", "heading", "Speeds")), *rules])
    link(book, "OR.DEF.1,REG,1.1")
    return regulation


@pytest.fixture
def italian(book):
    return translation_of(book, "IT", "it")
