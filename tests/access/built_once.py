"""The site of conftest.py, built once for a file that imports these fixtures. Each test's changes are undone."""

from copy import deepcopy
from inspect import unwrap

import pytest
from django.db import transaction

from tests import conftest as cast
from tests.access import conftest as each_time


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker):
    undone = transaction.atomic()
    with django_db_blocker.unblock():
        undone.__enter__()
    try:
        with django_db_blocker.unblock():
            make_user, book = unwrap(cast.make_user)(None), unwrap(cast.book)(None)
            people = (cast.driver, cast.signaller, cast.author, cast.approver, cast.manager, cast.administrator)
            visitors = unwrap(each_time.visitors)(*(unwrap(person)(make_user) for person in people))
            names = unwrap(each_time.names)(book, unwrap(each_time.open_book)(book), visitors, make_user)
        yield names, visitors, {name: deepcopy(visitor.client.cookies) for name, visitor in visitors.items()}
    finally:
        with django_db_blocker.unblock():
            transaction.set_rollback(True)
            undone.__exit__(None, None, None)


@pytest.fixture
def names(site, db):
    return site[0]


@pytest.fixture
def visitors(site, db):
    _, visitors, cookies = site
    for name, visitor in visitors.items():
        visitor.client.cookies = deepcopy(cookies[name])
    return visitors
