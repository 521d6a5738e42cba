import pytest

from rulebook.editions import changes_in, outline_of
from rulebook.library import edition_in_force
from rulebook.refusals import Refused
from tests.books import draft, publish, text_of


def test_a_future_edition_is_not_in_force_the_day_before(book):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert text_of(book, "OR.DEF.1", on="2099-02-28") == "Run at 40 km/h."
    assert text_of(book, "OR.DEF.1", on="2099-03-01") == "Run at 25 km/h."


def test_of_two_editions_with_one_date_the_later_published_wins(book):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 20 km/h."})
    assert text_of(book, "OR.DEF.1", on="2099-03-01") == "Run at 20 km/h."


def test_the_day_turns_in_the_books_time_zone(book, set_clock):
    book.time_zone = "Europe/Copenhagen"
    book.save()
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    set_clock("2099-02-28T22:59")
    assert edition_in_force(book).label == "1"
    set_clock("2099-02-28T23:00")
    assert edition_in_force(book).label == "2"


def test_a_draft_is_never_in_force(book):
    draft(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert text_of(book, "OR.DEF.1", on="2022-01-01") == "Run at 40 km/h."


def test_an_edition_stores_and_lists_only_what_it_changes(book):
    edition = publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h.", "103": None, "9": "New."})
    assert edition.versions.count() == 3
    changes = [(change.entry.content.number, change.type) for change in changes_in(edition)]
    assert changes == [("OR.DEF.1", "changed"), ("103", "deleted"), ("9", "added")]
    assert [str(mark.date) for mark in outline_of(edition).find("103").changes] == ["2099-03-01"]


def test_an_edition_cannot_be_dated_before_the_last_published(book):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    with pytest.raises(Refused, match="before 2, which is published for 2099-03-01"):
        publish(book, "2099-02-01", {"OR.DEF.2": "Look."})
