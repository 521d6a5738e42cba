import pytest

from rulebook import bookmarks
from tests.books import draft, publish


@pytest.fixture
def mark(client, book, driver):
    client.force_login(driver)
    return lambda address, action="add": client.post(f"/books/RB/bookmarks/{address}", {"action": action})


def test_a_bookmark_is_set_once_and_removed(mark, client, driver):
    assert [mark("103").url, mark("103").url] == ["/books/RB/rules/103"] * 2
    assert driver.bookmarks.count() == 1
    assert "Remove the bookmark" in client.get("/books/RB/rules/103").text
    mark("103", "remove")
    assert "No bookmarks yet" in client.get("/bookmarks/").text


def test_a_bookmark_follows_a_renumbering_and_shows_todays_text(mark, client, book):
    mark("103")
    publish(book, "2021-01-01", {"103": {"number": "133"}})
    publish(book, "2099-01-01", {"133": "Wave a flag."})
    page = client.get("/bookmarks/").text
    assert ("/books/RB/rules/133" in page, "Call the signal box." in page, "Wave" in page) == (True, True, False)


def test_a_rule_that_is_still_to_come_is_named_but_not_shown(mark, client, book):
    publish(book, "2099-01-01", {"900": "Wave a flag."})
    mark("900?edition=2")
    page = client.get("/bookmarks/").text
    assert ("Rule 900 is not yet in force." in page, "Wave" in page) == (True, False)


def test_bookmarks_are_private_and_never_of_a_draft(mark, client, book, author):
    mark("103")
    draft(book, "2099-01-01", {"900": "Wave a flag."})
    assert mark("900?edition=2").status_code == 404
    client.force_login(author)
    assert mark("900?edition=2").status_code == 400
    assert "No bookmarks yet" in client.get("/bookmarks/").text
    client.logout()
    assert client.get("/bookmarks/").url.startswith("/accounts/login/")


def test_one_bookmark_too_many_is_refused(mark, monkeypatch):
    monkeypatch.setattr(bookmarks, "MOST_BOOKMARKS", 1)
    assert [mark(number).status_code for number in ("103", "103", "104")] == [302, 302, 400]
