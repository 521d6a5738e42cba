import pytest

from tests.books import publish


@pytest.fixture
def coming(book, set_clock):
    """Edition 2, published on 2027-02-01 and valid from 2027-03-01."""
    set_clock("2027-02-01")
    return publish(book, "2027-03-01", {"OR.DEF.1": "Run at 25 km/h.", "OR.DEF.3": "Log the caution at once."})
