from datetime import date

import lxml.html

from tests.books import draft


def fields(response):
    return dict(lxml.html.fromstring(response.text).xpath("//main//form")[0].form_values())


def test_two_tabs_that_change_different_details_both_stand(book, author, client):
    edition = draft(book, "2099-01-01", {})
    client.force_login(author)
    address = f"/drafts/{edition.pk}/details"
    tab = fields(client.get(address))
    client.post(address, tab | {"valid_from": "2099-06-01"})
    page = client.post(address, tab | {"summary": "Slower.\r\nSafer."}, follow=True).text
    edition.refresh_from_db()
    assert (edition.valid_from, edition.summary) == (date(2099, 6, 1), "Slower.\nSafer.")
    assert "and kept: “Valid from”" in page


def test_the_second_tab_to_change_one_detail_sees_the_first_and_then_undoes_nothing_else(book, author, client):
    edition = draft(book, "2099-01-01", {})
    client.force_login(author)
    address = f"/drafts/{edition.pk}/details"
    tab = fields(client.get(address))
    client.post(address, tab | {"summary": "Theirs.", "label": "Spring"})
    refused = client.post(address, tab | {"summary": "Mine."})
    assert (refused.status_code, "was saved as “Theirs.”" in refused.text) == (400, True)
    client.post(address, fields(refused))
    edition.refresh_from_db()
    assert (edition.label, edition.summary) == ("Spring", "Mine.")


def test_a_stale_settings_page_does_not_open_a_book_that_was_closed_meanwhile(book, administrator, client):
    client.force_login(administrator)
    address = "/books/RB/settings"
    client.post(address, fields(client.get(address)) | {"is_public": "on"})
    tab = fields(client.get(address))
    client.post(address, {name: value for name, value in tab.items() if name != "is_public"})
    client.post(address, tab | {"title": "Yard rules"})
    book.refresh_from_db()
    assert (book.is_public, book.title) == (False, "Yard rules")
