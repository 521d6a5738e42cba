import pytest
from django.db import connection
from django.db.models import QuerySet

from rulebook.models import Edition
from rulebook.models.editions import new_stamp


@pytest.fixture
def sql(db):
    """Runs a statement behind the application's back. The caches are then as cold as a new process's."""

    def run(statement, *values, cold=True):
        with connection.cursor() as cursor:
            cursor.execute(statement, values or None)
            assert cursor.rowcount > 0
        for pk in Edition.objects.values_list("pk", flat=True) if cold else ():
            QuerySet(Edition).filter(pk=pk).update(stamp=new_stamp())

    return run
