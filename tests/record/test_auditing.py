import pytest
from django.db.models import QuerySet

from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.models import Book, Edition
from tests.books import publish
from tests.railway import issue, open_a_post


@pytest.fixture
def audit(client, manager):
    def page(day, **more):
        client.force_login(manager)
        return client.get("/audit/", {"on": day, **more}).text

    return page


def test_a_day_shows_its_edition_its_approver_and_its_forms(audit, book, approver, signaller, set_clock):
    open_a_post()
    set_clock("2030-02-01")
    spring = publish(book, "2030-03-01", {"103": "Call control."}, label="Spring")
    QuerySet(Edition).filter(pk=spring.pk).update(approved_by=approver, stamp="approved")
    set_clock("2030-03-01")
    issue(signaller)
    before, that_day = audit("2030-02-28"), audit("2030-03-01")
    assert [word in before for word in ("Spring", "approver", "NB-0001", "Not reviewed")] == [False, False, False, True]
    assert [word in that_day for word in ("Spring", "approver", "NB-0001")] == [True, True, True]
    assert "NB-0001,oi-3" in audit("2030-03-01", csv="forms")
    assert "No edition was in force" in audit("2019-12-31")


def test_an_acknowledgement_counts_from_its_day_in_the_books_time_zone_even_after_leaving(
    audit, book, driver, set_clock
):
    Book.objects.update(time_zone="Europe/Copenhagen")
    edition = book.editions.get()
    set_clock("2030-03-01T23:30")
    acknowledge_edition(edition, by=driver, seen_digest=edition.digest)
    driver.is_active = False
    driver.save()
    assert "driver" not in audit("2030-03-01")
    assert "deactivated" in audit("2030-03-02")
    assert "Nobody of that name" in audit("2030-03-02", person="someone else")
    assert "RB,1,driver,,Driver,,2030-03-02 00:30:00+01:00" in audit("2030-03-02", csv="acknowledgements")


def test_it_says_when_the_edition_was_not_there_to_be_read_all_day(audit, book, set_clock):
    set_clock("2030-03-01")
    publish(book, "2030-03-01", {"103": "Call control."})
    assert "published here only after that day" in audit("2020-06-01")
    assert "It was published during that day" in audit("2030-03-01")
    assert "It was published during that day" not in audit("2030-03-02")
