import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_the_api_docs_work_under_the_security_policy_with_nothing_from_the_internet(visit, live_server):
    page, fetched, complaints = visit(), [], []
    page.on("request", lambda request: fetched.append(request.url))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.goto("/api/")
    page.get_by_text("List Books", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"count": 0', timeout=30_000)
    assert [url for url in fetched if not url.startswith((live_server.url, "data:"))] == []
    assert complaints == []
