"""A driver writes and opens copies with the server out of reach."""

import pytest
from playwright.sync_api import expect

from forms.catalogue import list_forms
from forms.copies import keep_copy
from forms.events import end_form
from forms.models import DriverCopy
from tests.browser.accessibility import faults_on
from tests.browser.test_in_the_cab import coming, keep, phone, server  # noqa: F401
from tests.railway import REMAIN, issue, open_a_post

# ruff: noqa: F811
pytestmark = pytest.mark.browser


def write(page, number):
    page.fill("[name=A]", "4711")
    page.check("[name='3.10']")
    page.fill("[name=Z]", number)
    page.get_by_role("button", name="Keep my copy").click()


def sign_in(page, name):
    page.context.clear_cookies()
    page.goto("/accounts/login/?next=/forms/copies/")
    page.fill("[name=username]", name)
    page.fill("[name=password]", name)
    page.press("[name=password]", "Enter")
    page.wait_for_url("**/forms/copies/")


def sign_out(page):
    page.goto("/accounts/")
    page.wait_for_load_state("networkidle")
    page.get_by_role("button", name="Sign out").click()


def test_copies_are_written_and_opened_with_no_signal_and_upload_once(phone, server, driver, monkeypatch):
    open_a_post()
    monkeypatch.setattr("forms.views.blanks.list_forms", lambda day=None, *, by: list_forms(day, by=by)[2:3])
    issued = issue(None)
    earlier = keep_copy("oi-3", REMAIN | {"Z": issued.number}, by=driver)
    end_form(issued, "annulled", by=None, reason="Wrong train")
    keep(phone, server)
    phone.goto(f"{server.url}/forms/copies/")
    phone.wait_for_function("() => localStorage['lineside-copies']")

    server.stop()
    phone.goto(f"{server.url}{earlier.get_absolute_url()}")
    expect(phone.get_by_text("ANNULLED · DRIVER’S COPY")).to_be_visible()
    phone.get_by_role("link", name="Operational Instruction 3").click()
    expect(phone.locator("[name=B]")).to_have_value("2027-02-27")
    write(phone, "SB-0007")
    expect(phone.locator(".kept-copy[open]")).to_contain_text("3.10 Remain at standstill where you are.")
    phone.get_by_role("link", name="All your copies").click()
    expect(phone.get_by_text("Not yet uploaded")).to_be_visible()
    assert faults_on(phone) == []

    server.start()
    unsent = phone.evaluate("Object.entries(localStorage).filter(([name]) => name.startsWith('lineside-copy:'))")
    for _ in "12":  # the second time, as if the answer to the first had been lost
        phone.evaluate("([[name, copy]]) => localStorage.setItem(name, copy)", unsent)
        phone.reload()
        phone.wait_for_function("([[name]]) => !localStorage[name]", arg=unsent)
    assert [copy.number for copy in DriverCopy.objects.order_by("pk")] == ["NB-0001", "SB-0007"]


def test_signing_out_neither_loses_a_waiting_copy_nor_shows_it_to_the_next_person(visit, driver, signaller):
    open_a_post()
    page = visit(driver, phone=True)
    page.goto("/forms/oi-3/copy")
    page.wait_for_load_state("networkidle")
    page.context.set_offline(True)
    write(page, "")
    expect(page.get_by_text("Not yet uploaded")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("Needs correcting")).to_be_visible()
    sign_out(page)
    expect(page.get_by_role("alert")).to_contain_text("You are still signed in")

    sign_in(page, "signaller")
    page.wait_for_load_state("networkidle")
    expect(page.locator(".kept-copy")).to_have_count(0)
    sign_out(page)
    expect(page.get_by_role("link", name="Sign in").first).to_be_visible()

    sign_in(page, "driver")
    page.get_by_role("link", name="Correct it").click()
    expect(page.locator("[name='3.10']")).to_be_checked()
    page.fill("[name=Z]", "SB-0007")
    page.get_by_role("button", name="Keep my copy").click()
    expect(page.get_by_role("heading", name="Copy of Operational Instruction 3 SB-0007")).to_be_visible()
    assert (DriverCopy.objects.get().owner, page.evaluate("Object.keys(localStorage)")) == (driver, ["lineside-copies"])
