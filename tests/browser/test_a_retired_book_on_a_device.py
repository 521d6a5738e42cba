from datetime import date

import pytest
from playwright.sync_api import expect

from rulebook.keeping.books import retire_book
from tests.browser.test_in_the_cab import coming, keep, let_time_pass, phone, server  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.browser


def test_a_kept_copy_shows_no_rule_from_the_day_of_retirement_without_a_signal(phone, server, coming):
    retire_book(coming.book, date(2027, 3, 5), "The line has closed.", by=None)
    keep(phone, server)
    server.stop()
    phone.goto(f"{server.url}/books/RB/rules/103")
    expect(phone.get_by_text("This book is retired from 2027-03-05.")).to_be_visible()
    let_time_pass(phone, "2027-03-04T22:58")
    expect(phone.locator("main")).to_contain_text("Call the signal box.")
    let_time_pass(phone, "2027-03-04T23:00")  # midnight in the book's time zone
    expect(phone.locator("main")).not_to_contain_text("Call the signal box.")
    expect(phone.get_by_text("This book is retired from 2027-03-05.").first).to_be_visible()
