"""An acknowledgement that still waits on a device is never dropped in silence."""

import pytest
from playwright.sync_api import expect

from rulebook.models.briefings import Receipt
from tests.browser.test_in_the_cab import coming, keep, phone, server  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.browser


@pytest.fixture
def waiting(phone, server):
    keep(phone, server)
    server.trouble = lambda path: path.endswith(("/health", "/acknowledgement")) and "502 Bad Gateway"
    phone.goto(f"{server.url}/books/RB/briefing")
    phone.wait_for_function("() => window.keptBooks")
    with phone.expect_navigation():
        phone.get_by_role("button", name="Acknowledge").click()
    return phone


def test_signing_out_asks_while_it_cannot_be_sent_and_sends_it_when_it_can(waiting, server, driver):
    expect(waiting.get_by_text("Acknowledgements on this device: 1.")).to_be_visible()
    waiting.goto(f"{server.url}/accounts/")
    waiting.wait_for_function("() => window.keptBooks")
    asked = []
    waiting.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    with waiting.expect_event("dialog"):
        waiting.get_by_role("button", name="Sign out").click()
    assert asked[0].startswith("Acknowledgements not yet sent: 1.")
    server.trouble = lambda path: None
    with waiting.expect_navigation():
        waiting.get_by_role("button", name="Sign out").click()
    assert (Receipt.objects.get().user, len(asked)) == (driver, 1)


def test_the_next_person_to_sign_in_is_told_whose_was_lost(waiting, server, signaller):
    waiting.context.clear_cookies(name="sessionid")
    waiting.goto(f"{server.url}/accounts/login/")
    waiting.fill("[name=username]", "signaller")
    waiting.fill("[name=password]", "signaller")
    waiting.press("[name=password]", "Enter")
    expect(waiting.get_by_role("alert")).to_contain_text("Acknowledgements that driver left unsent here: 1.")
    assert not Receipt.objects.exists()
