from datetime import date

from rulebook.keeping.books import retire_book
from tests.books import draft, rule_id


def test_its_bookmarks_walks_and_drafts_say_that_it_is_retired(book, author, client, set_clock):
    set_clock("2027-05-01")
    edition = draft(book, "2027-05-20", {"103": "Ring."}, author)
    author.bookmarks.create(rule_id=rule_id(edition, "103"))
    client.force_login(author)
    pages = {
        "/bookmarks/": "Rule 103 is no longer in force",
        client.post("/books/RB/walk/100").url: "These steps are no longer in force.",
        "/drafts/": "it can never be published",
        f"/drafts/{edition.pk}/write/": "This book was retired",
    }
    retire_book(book, date(2027, 6, 1), "The line has closed.", by=None)
    assert [words in client.get(address).text for address, words in pages.items()] == [False] * 4
    set_clock("2027-06-01")
    client.force_login(author)
    assert [words in client.get(address).text for address, words in pages.items()] == [True] * 4
