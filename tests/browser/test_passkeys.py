import pytest
from playwright.sync_api import expect

from tests.accounts.factors import require_of
from tests.browser.accessibility import faults_on

pytestmark = pytest.mark.browser
DEVICE = {"protocol": "ctap2", "transport": "internal", "hasUserVerification": True, "isUserVerified": True}


def test_a_required_passkey_is_made_and_then_signs_in_and_no_other_device_does(visit, driver):
    def sign_in_again():
        page.context.clear_cookies()
        page.goto("/accounts/login/?next=/accounts/")
        page.fill("[name=username]", "driver")
        page.fill("[name=password]", "driver")
        page.press("[name=password]", "Enter")
        expect(heading).to_have_text("One more step")

    require_of("reader")
    page = visit(driver, phone=True)
    heading, tools = page.locator("h1"), page.context.new_cdp_session(page)
    tools.send("WebAuthn.enable")
    device = tools.send("WebAuthn.addVirtualAuthenticator", {"options": DEVICE})
    page.get_by_role("link", name="Add a passkey").click()
    page.get_by_label("A name to know it by").fill("Work phone")
    page.get_by_role("button", name="Make the passkey").click()
    expect(page.locator(".recovery-codes li")).to_have_count(10)

    sign_in_again()
    assert not faults_on(page)
    page.get_by_role("button", name="Use your passkey").click()
    expect(heading).to_have_text("driver")

    tools.send("WebAuthn.setResponseOverrideBits", device | {"isBogusSignature": True})
    sign_in_again()
    page.get_by_role("button", name="Use your passkey").click()
    expect(page.get_by_text("The passkey was not accepted.")).to_be_visible()
    tools.send("WebAuthn.clearCredentials", device)
    page.get_by_role("button", name="Use your passkey").click()
    expect(page.get_by_text("No passkey was given.")).to_be_visible()
