"""No rule is left for a role that went while its book was being imported."""

import pytest

from rulebook.keeping.roles import remove_role
from rulebook.models import Book, Role
from rulebook.refusals import Refused
from tests.transactions.test_long_imports import import_into, meanwhile  # noqa: F401

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_new_book_is_not_saved_with_a_role_that_was_removed_meanwhile(book, meanwhile):  # noqa: F811
    pilot = Role.objects.create(name="Pilot")
    meanwhile.append(lambda: remove_role(pilot, by=None))
    with pytest.raises(Refused, match="Pilot has been merged or removed meanwhile"):
        import_into("NEW")
    assert not Book.objects.filter(code="NEW").exists()
    assert import_into("NEW").versions.get(number="OR.DEF.1").role_ids == [Role.objects.get(name="Pilot").pk]
