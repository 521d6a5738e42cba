import pytest

from tests.railway import work_a_day


@pytest.fixture
def railway(transactional_db, book, author, driver, signaller):
    """Committed, so that other connections and processes see it."""
    return work_a_day(book, author, driver, signaller)
