from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from lineside.accounts.tokens import create_token
from lineside.record.verifying import verify_record
from rulebook.briefings.due import outstanding_for
from rulebook.editing.books import change_book, create_book
from rulebook.editing.drafts import start_draft
from rulebook.keeping.books import call_off_retirement, delete_book, retire_book
from rulebook.library import edition_in_force
from rulebook.models import Book, Image, Rule, RuleVersion
from rulebook.publishing import withdraw_edition
from rulebook.refusals import Refused
from rulebook.review import comment_on_rule
from tests.books import draft, publish, rule_id
from tests.importing.reading import bring
from tests.railway import picture

DAY = date(2027, 6, 1)


@pytest.fixture
def retiring(book, administrator, set_clock):
    set_clock("2027-05-01")
    retire_book(book, DAY, "The line has closed.", by=administrator)
    return Book.objects.get(pk=book.pk)


@pytest.mark.parametrize("who", ["author", "administrator"])
def test_a_book_that_was_never_published_is_deleted_with_all_that_it_holds(request, client, who):
    client.force_login(request.getfixturevalue(who))
    edition = bring("# 1 Yard\n\n1.1 Stop at the gate.\n\n1.2 Ring.", publish=False).edition
    picture(edition.book, "red")
    comment_on_rule(edition, rule_id(edition, "1.1"), "Which gate?", by=None)
    assert client.post("/books/NB/delete", {"code": "XX"}).status_code == 400
    assert client.post("/books/NB/delete", {"code": "nb"}).url == "/books/"
    assert [model.objects.count() for model in (Book, Rule, RuleVersion, Image)] == [0, 0, 0, 0]
    assert (Book.history.first().history_user.username, verify_record().problems) == (who, [])
    assert create_book("NB", by=None).rules.count() == 0


def test_a_book_whose_only_edition_was_withdrawn_is_retired_and_not_deleted(db):
    book = create_book("NB", by=None)
    withdraw_edition(publish(book, "2099-01-01", {"1": "Stop."}), "Too early.", by=None)
    with pytest.raises(Refused, match="stays on the record"):
        delete_book(book, by=None)
    retire_book(book, book.today(), "Never needed.", by=None)
    assert Book.objects.get().is_retired()


def test_a_retired_book_leaves_the_library_search_briefings_and_devices_on_its_day(retiring, client, driver, set_clock):
    token = {"Authorization": f"Bearer {create_token('cab', may_write=False, by=driver)}"}

    def whereabouts():
        client.force_login(driver)
        return [
            "Test rules" in client.get("/books/").text,
            "/books/RB/" in client.get("/").text,
            "OR.DEF.1" in client.get("/search/?q=40").text,
            bool(outstanding_for(driver)),
            bool(client.get("/offline/books/RB/plan").json()["book"]["editions"]),
            client.get("/api/v1/books/RB/rules/103", headers=token).status_code == 200,
            client.post("/books/RB/walk/100").status_code == 302,
        ]

    set_clock("2027-05-31T23:59")
    assert whereabouts() == [True] * 7
    assert "will be retired from" in client.get("/books/RB/").text
    set_clock("2027-06-01T00:00")
    assert whereabouts() == [False] * 7
    assert "The line has closed." in client.get("/books/RB/rules/103").text


def test_a_retired_book_stays_in_the_record(retiring, client, manager, set_clock):
    set_clock("2027-07-01")
    client.force_login(manager)
    page = client.get("/books/RB/rules/103?on=2027-05-31").text
    assert ("Call the signal box." in page, "No longer in force" in page) == (True, True)
    assert "Retired books" in client.get("/books/").text
    assert (edition_in_force(retiring, date(2027, 5, 31)).label, edition_in_force(retiring)) == ("1", None)
    assert verify_record().problems == []


def test_a_retirement_can_be_moved_or_called_off_until_its_day_and_never_after(
    retiring, client, administrator, set_clock
):
    client.force_login(administrator)
    client.post("/books/RB/retire", {"call_off": "", "reason": "Reprieved."})
    assert Book.objects.get().retired_from is None
    client.post("/books/RB/retire", {"retired_from": "2027-07-01", "reason": "After the summer."})
    set_clock("2027-07-01T01:00")
    with pytest.raises(Refused, match="retired since 2027-07-01"):
        call_off_retirement(retiring, "Oops.", by=administrator)
    with pytest.raises(Refused, match="still yesterday"):
        change_book(retiring, by=administrator, time_zone="America/Denver")
    with pytest.raises(Refused, match="retired"):
        start_draft(retiring, "2", by=None)
    assert [row.retired_from for row in retiring.retirements.all()] == [DAY, None, date(2027, 7, 1)]


def test_a_retirement_neither_rewrites_the_past_nor_strands_an_edition(book, author, set_clock):
    set_clock("2027-05-01")
    publish(book, "2027-06-01", {"103": "Ring."})
    for day, reason, why in (
        (date(2027, 4, 30), "x", "gone by"),
        (DAY, "x", "never be in force"),
        (date(2028, 1, 1), " ", "reason"),
    ):
        with pytest.raises(Refused, match=why):
            retire_book(book, day, reason, by=None)
    with pytest.raises(PermissionDenied):
        retire_book(book, date(2028, 1, 1), "Closed.", by=author)


def test_no_edition_is_published_for_a_day_after_the_retirement(retiring):
    assert draft(retiring, "2027-05-20", {"103": "Ring."})
    with pytest.raises(Refused, match="would never be in force"):
        publish(retiring, "2027-06-01", {"103": "Ring."})


def test_only_an_administrator_opens_a_book_to_the_public(client, author):
    with pytest.raises(PermissionDenied):
        create_book("NB", by=author, is_public=True)
    client.force_login(author)
    assert "is_public" not in client.get("/new-book/").text
    client.post("/new-book/", {"code": "NB", "title": "New", "language": "en", "time_zone": "UTC", "is_public": "on"})
    assert not Book.objects.get().is_public
