from datetime import UTC, datetime

import pytest

from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import outstanding_for
from rulebook.models.briefings import Acknowledgement
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.refusals import Refused
from tests.books import amend, publish


def waiting(user):
    return [briefing.edition.label for briefing in outstanding_for(user)]


def test_acknowledging_is_recorded_once_with_the_digest_and_my_roles(coming, client, driver):
    client.force_login(driver)
    for _ in range(2):
        assert client.post("/books/RB/briefing?edition=2", {"digest": coming.digest}).url == "/briefings/"
    record = Acknowledgement.objects.get()
    assert (record.user, record.digest, record.roles) == (driver, coming.digest, ["Driver"])
    assert record.at == datetime(2027, 2, 1, 12, tzinfo=UTC)
    assert "2" not in waiting(driver)


def test_an_acknowledgement_cannot_be_changed_or_removed(coming, driver):
    record = acknowledge_edition(coming, by=driver, seen_digest=coming.digest)
    with pytest.raises(Refused):
        record.delete()


def test_an_edition_that_changed_while_i_read_is_not_acknowledged(coming, driver):
    seen = coming.digest
    withdraw_edition(coming, "Wrong speed.", by=None)
    with pytest.raises(Refused, match="not published"):
        acknowledge_edition(coming, by=driver, seen_digest=seen)
    publish_without_review(amend(coming, {"OR.DEF.1": "Run at 20 km/h."}))
    with pytest.raises(Refused, match="Read the briefing again"):
        acknowledge_edition(coming, by=driver, seen_digest=seen)


def test_an_edition_published_again_unchanged_is_not_asked_again_and_the_first_record_stays(coming, driver, set_clock):
    acknowledge_edition(coming, by=driver, seen_digest=coming.digest)
    withdraw_edition(coming, "On hold.", by=None)
    set_clock("2027-02-02")
    publish_without_review(coming)
    assert "2" not in waiting(driver)
    acknowledge_edition(coming, by=driver, seen_digest=coming.digest)
    assert ("2" in waiting(driver), Acknowledgement.objects.count()) == (False, 2)


def test_editions_replaced_before_i_joined_or_before_their_import_are_not_outstanding(set_clock, request, make_user):
    set_clock("2027-01-01")
    book = request.getfixturevalue("book")
    old_hand, newcomer = make_user("old"), make_user("new")
    old_hand.date_joined, newcomer.date_joined = datetime(2019, 1, 1, tzinfo=UTC), datetime(2027, 4, 1, tzinfo=UTC)
    for day in ("2021-01-01", "2027-03-01", "2027-03-01", "2027-09-01"):
        publish(book, day, {"103": f"Call, edition {book.editions.count() + 1}."})
    set_clock("2027-04-01")
    assert (waiting(old_hand), waiting(newcomer)) == (["2", "3", "4", "5"], ["3", "4", "5"])
