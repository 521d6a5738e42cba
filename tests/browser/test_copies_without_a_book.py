"""A driver who keeps no book on the device still writes and opens copies with no signal."""

import pytest
from playwright.sync_api import expect

from forms.copies import keep_copy
from forms.models import DriverCopy
from tests.browser.test_copies_without_signal import write
from tests.browser.test_in_the_cab import coming, phone, server  # noqa: F401
from tests.railway import REMAIN, open_a_post

# ruff: noqa: F811
pytestmark = pytest.mark.browser


def test_opening_the_copies_once_is_enough_and_signing_out_removes_them(phone, server, driver):
    open_a_post()
    earlier = keep_copy("oi-3", REMAIN | {"Z": "SB-0006"}, by=driver)
    server.trouble = lambda path: "503 Service Unavailable" if path == "/forms/oi-3/copy" else None
    phone.goto(f"{server.url}/forms/copies/")
    expect(phone.get_by_text("The forms are not stored on this device")).to_be_visible(timeout=60_000)
    server.trouble = lambda path: None
    phone.reload()
    expect(phone.get_by_text("Ready for no signal")).to_be_visible(timeout=60_000)

    server.stop()
    phone.goto(f"{server.url}{earlier.get_absolute_url()}")
    expect(phone.locator(".kept-copy[open]")).to_contain_text("SB-0006")
    phone.goto(f"{server.url}/")
    phone.get_by_role("link", name="Write or open a copy").click()
    phone.get_by_role("link", name="Operational Instruction 3").click()
    expect(phone.locator("[name=B]")).to_have_value("2027-02-27")
    write(phone, "SB-0007")
    expect(phone.get_by_text("Not yet uploaded")).to_be_visible()

    server.start()
    phone.goto(f"{server.url}/forms/copies/")
    phone.wait_for_function("() => localStorage['lineside-copies'].includes('SB-0007')")
    assert [copy.number for copy in DriverCopy.objects.order_by("pk")] == ["SB-0006", "SB-0007"]
    phone.goto(f"{server.url}/accounts/")
    phone.get_by_role("button", name="Sign out").click()
    expect(phone.get_by_role("link", name="Sign in").first).to_be_visible()
    assert phone.evaluate("caches.keys()") == []
