from datetime import date

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext

from rulebook.briefings.positions import Roll
from rulebook.briefings.reports import entries_for_tomorrow
from rulebook.content import Local
from rulebook.keeping.roles import merge_role
from rulebook.library import shelves
from rulebook.models import Edition
from rulebook.models.editions import new_stamp
from rulebook.roles import find_role, save_role
from tests.books import publish
from tests.briefings.doing import give, owed
from tests.briefings.test_what_is_owed import as_in_release_1


@pytest.fixture
def upgraded(book, coming, signaller):
    for edition in book.editions.all():
        as_in_release_1(edition, signaller, "Signaller")


def test_a_merger_does_not_make_it_count_for_the_other_roles_rules(upgraded, client, signaller):
    merge_role(find_role("Signaller"), find_role("Driver"), by=None)
    assert [number for number, _ in owed(client, signaller)] == ["OR.DEF.2", "103", "105"]


def test_a_name_that_its_role_has_dropped_does_not_count_for_every_role(book, client, signaller):
    role = save_role(find_role("Signaller"), "Box", [], by=None)
    as_in_release_1(book.editions.get(), signaller, "Box")
    save_role(save_role(role, "Signaller", [], by=None), "Signaller", [], by=None)
    assert owed(client, signaller) == []
    give(signaller, ["Driver"])
    assert [number for number, _ in owed(client, signaller)] == ["OR.DEF.2", "103", "105"]


def test_it_counts_for_the_areas_that_it_recorded(book, client, driver):
    def instruction(area):
        return {"text": "Use the hut.", "local": Local("RB", "103", (area,), date(2020, 1, 1))}

    publish(book, "2099-01-01", {"L1": instruction("North"), "L2": instruction("South")})
    for one in book.editions.all():
        facts = {"digest": one.digest, "published_at": one.published_at, "at": one.published_at}
        driver.acknowledgements.create(edition=one, roles=["Driver"], areas=["North"], **facts)
    give(driver, areas=["North", "South"])
    assert owed(client, driver) == [("L2", "New")]


def test_a_report_with_nothing_cached_costs_as_many_queries_for_many_editions_as_for_two(book, signaller, set_clock):
    def queries():
        for pk in Edition.objects.values_list("pk", flat=True):
            QuerySet(Edition).filter(pk=pk).update(stamp=new_stamp())
        with CaptureQueriesContext(connection) as captured:
            (entry,) = entries_for_tomorrow(Roll(shelves(), User.objects.all()))
        assert not entry.is_outstanding
        return len(captured)

    set_clock("2027-01-01")
    as_in_release_1(book.editions.get(), signaller, "Signaller")
    counts = []
    for days in ([1], range(2, 7)):
        for day in days:
            as_in_release_1(publish(book, f"2027-02-0{day}", {"104": f"Dictate {day}."}), signaller, "Signaller")
        set_clock(f"2027-02-0{day}")
        counts.append(queries())
    assert counts[0] == counts[1]
