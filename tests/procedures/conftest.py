import pytest

from tests.procedures.railway import publish_yard


@pytest.fixture
def yard(db):
    return publish_yard()
